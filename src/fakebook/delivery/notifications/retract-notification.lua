-- Takes an actor (or, with none named, all) out of a notification. One with no actors is gone, and one with
-- only actors who were seen before is no longer unread.
local notifications, unread, actors = unpack(KEYS)
local topic, actor = unpack(ARGV)
if actor == '' then redis.call('DEL', actors) else redis.call('ZREM', actors, actor) end

local latest = redis.call('ZREVRANGE', actors, 0, 0, 'WITHSCORES')[2]
if latest then redis.call('ZADD', notifications, latest, topic) else redis.call('ZREM', notifications, topic) end

local unreadSince = redis.call('ZSCORE', unread, topic)
if unreadSince and tonumber(latest or -1) < tonumber(unreadSince) then redis.call('ZREM', unread, topic) end
return true
