-- Puts a post into a feed that is being kept, and holds it to its cap. ARGV: the cap, a score and an id.
-- The entry 'floor' marks how far back the feed is whole: it has every post that is newer.
local feed = KEYS[1]
local size = redis.call('ZCARD', feed)
if size == 0 then return false end
local cap = tonumber(ARGV[1])
if size + redis.call('ZADD', feed, ARGV[2], ARGV[3]) <= cap then return true end

-- Making room for a few at once spares most posts this work.
local kept = cap - 16
local floor = redis.call('ZSCORE', feed, 'floor')
local newestDropped = redis.call('ZRANGE', feed, kept, kept, 'WITHSCORES')[2]
redis.call('ZREMRANGEBYRANK', feed, kept, -1)
if floor then redis.call('ZADD', feed, tonumber(floor) < tonumber(newestDropped) and floor or newestDropped, 'floor') end
return true
