-- Names members, and says how each stands to the viewer.
-- KEYS: the viewer's friends, then each account. ARGV: each account's id.
local people = {}
for i, id in ipairs(ARGV) do
  local account = redis.call('HMGET', KEYS[i + 1], 'name', 'surname', 'picture')
  people[i] = account[1] and { account[1], account[2], account[3], redis.call('SISMEMBER', KEYS[1], id) } or false
end
return people
