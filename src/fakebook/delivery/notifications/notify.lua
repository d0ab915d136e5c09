-- Adds an actor to a notification, and makes it unread only if that is news: a job may run twice.
-- `unread` holds the time of the earliest news. Returns the topics that fell past the cap.
local notifications, unread, actors = unpack(KEYS)
local topic, actor, at, cap = unpack(ARGV)
if tonumber(redis.call('ZSCORE', actors, actor) or -1) >= tonumber(at) then return false end

redis.call('ZADD', actors, at, actor)
redis.call('ZADD', notifications, redis.call('ZREVRANGE', actors, 0, 0, 'WITHSCORES')[2], topic)
if tonumber(at) < tonumber(redis.call('ZSCORE', unread, topic) or at + 1) then redis.call('ZADD', unread, at, topic) end
return redis.call('ZREVRANGE', notifications, cap, -1)
