-- Names groups, and says how the viewer stands in each. KEYS: the viewer's standings, then each group. ARGV: their ids.
local groups = {}
for i, id in ipairs(ARGV) do
  local name, privacy = unpack(redis.call('HMGET', KEYS[i + 1], 'name', 'privacy'))
  groups[i] = name and { name, privacy, redis.call('HGET', KEYS[1], id) }
end
return groups
