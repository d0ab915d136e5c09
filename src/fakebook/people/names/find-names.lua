-- The members whose names best answer some terms: whole words first, then starts of words, then any part, and
-- friends first among equals. It stops once it has enough, so a larger network costs no more.
-- ARGV: how many are wanted, the most entries to read for each score, the terms, and their starts as indexed.
local index, wordsOf, friends, namesakes = unpack(KEYS)
local wanted, bound = tonumber(ARGV[1]), tonumber(ARGV[2])
local terms, stems = cjson.decode(ARGV[3]), cjson.decode(ARGV[4])
local PART, START, WHOLE = 1, 2, 3

local function scoreOf(words)
  local function has(text) return string.find(words, text, 1, true) end
  local score = WHOLE
  for _, term in ipairs(terms) do
    if not has(term) then return nil end
    score = math.min(score, has(' ' .. term .. ' ') and WHOLE or has(' ' .. term) and START or PART)
  end
  return score
end

local byScore, isSeen = { {}, {}, {} }, {}
local function consider(ids)
  if #ids == 0 then return end
  for i, words in ipairs(redis.call('HMGET', wordsOf, unpack(ids))) do
    local score = words and not isSeen[ids[i]] and scoreOf(words)
    if score then table.insert(byScore[score], tonumber(ids[i])) end
    isSeen[ids[i]] = true
  end
end

local function rangeOf(start) return '[' .. start, '(' .. start .. '\255' end

local function readEntries(start, hasEnough)
  local from, to = rangeOf(start)
  for _ = 1, bound, wanted do
    if hasEnough() then return end
    local entries, ids = redis.call('ZRANGEBYLEX', index, from, to, 'LIMIT', 0, wanted), {}
    for i, entry in ipairs(entries) do ids[i] = string.match(entry, '%d+$') end
    consider(ids)
    if #entries < wanted then return end
    from = '(' .. entries[#entries]
  end
end

local rarest, fewest
for _, stem in ipairs(stems) do
  local count = redis.call('ZLEXCOUNT', index, rangeOf('^' .. stem)) + redis.call('ZLEXCOUNT', index, rangeOf(stem))
  if not fewest or count < fewest then rarest, fewest = stem, count end
end

consider(redis.call('SMEMBERS', friends))
consider(redis.call('SRANDMEMBER', namesakes, bound))

local starts = { [WHOLE] = '^' .. rarest .. ' ', [START] = '^' .. rarest, [PART] = rarest }
local found = {}
for score = WHOLE, PART, -1 do
  readEntries(starts[score], function() return #found + #byScore[score] >= wanted end)
  for i = 1, math.min(#byScore[score], wanted - #found) do table.insert(found, byScore[score][i]) end
end
return found
