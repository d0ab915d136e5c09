-- Sets a member's answer for one date of an event ('' takes it back), then gives free places to those who have
-- waited longest. With no member it does only that. Nobody is given a place beyond the record's capacity.
-- `answers` holds 'date:member', scored in a band for each date and answer, and by arrival within it.
-- `attendance` holds those who were given a place and are yet to be told.
local record, answers, attendance = unpack(KEYS)
local date, member, answer, now, width = unpack(ARGV)
local post = redis.call('GET', record)
if not post then return false end
local capacity = cjson.decode(post).event.capacity or math.huge

local bands = { going = 0, waiting = 1, maybe = 2, no = 3 }
local function range(name)
  local low = (date * 4 + bands[name]) * width
  return low, low + width - 1
end
local function append(name, entry)
  local low, high = range(name)
  local last = redis.call('ZREVRANGEBYSCORE', answers, high, low, 'WITHSCORES', 'LIMIT', 0, 1)[2]
  redis.call('ZADD', answers, last and last + 1 or low, entry)
end

local entry = date .. ':' .. member
if member ~= '' then
  local score = redis.call('ZSCORE', answers, entry)
  local isInLine = score and math.floor(score / width) % 4 <= bands.waiting
  if answer ~= 'going' then
    redis.call('ZREM', answers, entry)
    redis.call('HDEL', attendance, entry)
    if answer ~= '' then append(answer, entry) end
  elseif not isInLine then
    append('waiting', entry)
  end
end

local low, high = range('waiting')
while redis.call('ZCOUNT', answers, range('going')) < capacity do
  local first = redis.call('ZRANGEBYSCORE', answers, low, high, 'LIMIT', 0, 1)[1]
  if not first then break end
  append('going', first)
  if first ~= entry then redis.call('HSET', attendance, first, now) end
end
return true
