-- A feed's floor, and its ids and scores from one score on: `count` past it, and all that tie at either end.
-- False for a feed that is not whole.
local feed = KEYS[1]
local first, count = unpack(ARGV)
local floor = redis.call('ZSCORE', feed, 'floor')
if not floor then return false end

local last = redis.call('ZRANGEBYSCORE', feed, '(' .. first, '+inf', 'WITHSCORES', 'LIMIT', count - 1, 1)[2]
return { floor, redis.call('ZRANGEBYSCORE', feed, first, last or '+inf', 'WITHSCORES') }
