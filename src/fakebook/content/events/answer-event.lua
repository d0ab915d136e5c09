-- Sets a member's answer for some dates of an event, then gives free places to those who have waited longest. With no
-- member it does only that. Nobody is given a place beyond the record's capacity.
-- The answer '' takes one back, and 'usual' copies the member's answer for all dates to those that have none.
-- `answers` holds 'date:member', scored in a band for each date and answer, and by arrival within it. Date 0 stands
-- for all dates, and has no places to run out of.
-- `attendance` holds those who were given a place and are yet to be told.
local record, answers, attendance = unpack(KEYS)
local member, given, now, width = unpack(ARGV, 1, 4)
local post = redis.call('GET', record)
if not post then return false end
local capacity = cjson.decode(post).event.capacity or math.huge

local names = { 'going', 'waiting', 'maybe', 'no' }
local bands = { going = 0, waiting = 1, maybe = 2, no = 3 }
local function range(date, name)
  local low = (date * 4 + bands[name]) * width
  return low, low + width - 1
end
local function append(date, name, entry)
  local low, high = range(date, name)
  local last = redis.call('ZREVRANGEBYSCORE', answers, high, low, 'WITHSCORES', 'LIMIT', 0, 1)[2]
  redis.call('ZADD', answers, last and last + 1 or low, entry)
end
local function answerOf(entry)
  local score = redis.call('ZSCORE', answers, entry)
  return score and names[math.floor(score / width) % 4 + 1]
end

local function set(date, entry)
  local answer, was = given, answerOf(entry)
  if given == 'usual' then answer = not was and answerOf('0:' .. member) end
  if answer == 'going' then
    if was ~= 'going' and was ~= 'waiting' then append(date, 'waiting', entry) end
  elseif answer then
    redis.call('ZREM', answers, entry)
    redis.call('HDEL', attendance, entry)
    if answer ~= '' then append(date, answer, entry) end
  end
end

local function fill(date, entry)
  local low, high = range(date, 'waiting')
  while date == '0' or redis.call('ZCOUNT', answers, range(date, 'going')) < capacity do
    local first = redis.call('ZRANGEBYSCORE', answers, low, high, 'LIMIT', 0, 1)[1]
    if not first then break end
    append(date, 'going', first)
    if first ~= entry then redis.call('HSET', attendance, first, now) end
  end
end

for index = 5, #ARGV do
  local date = ARGV[index]
  local entry = date .. ':' .. member
  if member ~= '' then set(date, entry) end
  fill(date, entry)
end
return true
