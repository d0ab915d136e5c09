-- Takes an actor (or, with none named, all) out of a notification. One with no actors is gone.
local notifications, unread, actors = unpack(KEYS)
local topic, actor = unpack(ARGV)
if actor == '' then redis.call('DEL', actors) else redis.call('ZREM', actors, actor) end

local latest = redis.call('ZREVRANGE', actors, 0, 0, 'WITHSCORES')[2]
if latest then
  redis.call('ZADD', notifications, latest, topic)
  return false
end
redis.call('ZREM', notifications, topic)
return redis.call('SREM', unread, topic) == 1
