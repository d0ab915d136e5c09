-- Names members, and says how each stands to the viewer. One who is suspended or leaving is not there at all,
-- and one on either side of a block with the viewer is marked as blocked.
-- KEYS: the viewer's friends, hidden and muted members, then each account. ARGV: each account's id.
local friends, hidden, muted = unpack(KEYS, 1, 3)
local hasHidden, hasMuted = redis.call('EXISTS', hidden) == 1, redis.call('EXISTS', muted) == 1

local people = {}
for i, id in ipairs(ARGV) do
  local name, surname, picture, status = unpack(redis.call('HMGET', KEYS[i + 3], 'name', 'surname', 'picture', 'status'))
  people[i] = name and not status and {
    name, surname, picture, redis.call('SISMEMBER', friends, id), hasMuted and redis.call('SISMEMBER', muted, id) or 0,
    hasHidden and redis.call('SISMEMBER', hidden, id) or 0,
  }
end
return people
