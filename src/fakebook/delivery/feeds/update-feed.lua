-- Puts a post into those of these feeds that are being kept, and holds each to its cap. ARGV: the cap, a score, an id.
-- The entry 'floor' marks how far back a feed is whole: it has every post that is newer.
local cap, score, id = tonumber(ARGV[1]), ARGV[2], ARGV[3]

-- Making room for a few at once spares most posts this work.
local function trim(feed)
  local kept = tostring(cap - 16)
  local floor = redis.call('ZSCORE', feed, 'floor')
  local newestDropped = redis.call('ZRANGE', feed, kept, kept, 'WITHSCORES')[2]
  redis.call('ZREMRANGEBYRANK', feed, kept, '-1')
  if floor then redis.call('ZADD', feed, tonumber(floor) < tonumber(newestDropped) and floor or newestDropped, 'floor') end
end

for _, feed in ipairs(KEYS) do
  local size = redis.call('ZCARD', feed)
  if size > 0 and size + redis.call('ZADD', feed, score, id) > cap then trim(feed) end
end
