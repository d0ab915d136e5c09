-- Fills a feed and marks it whole, unless it was dropped since this build left its ticket there.
-- ARGV: the ticket, the floor, seconds to keep the feed, then a score and an id for each post.
local feed = KEYS[1]
local ticket, floor, keepSeconds = unpack(ARGV, 1, 3)
if redis.call('ZREM', feed, ticket) == 0 then return false end

redis.call('ZADD', feed, 'NX', floor, 'floor', unpack(ARGV, 4))
redis.call('EXPIRE', feed, keepSeconds)
return true
