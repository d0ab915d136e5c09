-- Puts posts into a feed that is being kept, and holds it to its cap.
-- The entry 'floor' marks how far back the feed is whole: it has every post that is newer.
-- ARGV: the cap, then a time and an id for each post.
local feed = KEYS[1]
local cap = tonumber(ARGV[1])
if redis.call('EXISTS', feed) == 0 then return false end

redis.call('ZADD', feed, unpack(ARGV, 2))
local excess = redis.call('ZCARD', feed) - cap
if excess > 0 then
  local floor = redis.call('ZSCORE', feed, 'floor')
  local newestDropped = redis.call('ZRANGE', feed, excess, excess, 'WITHSCORES')[2]
  redis.call('ZREMRANGEBYRANK', feed, 0, excess)
  if floor then redis.call('ZADD', feed, tonumber(floor) > tonumber(newestDropped) and floor or newestDropped, 'floor') end
end
return true
