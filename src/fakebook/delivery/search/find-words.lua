-- The newest posts before a cursor that may have every term. An entry is a word, a time in base 36 and an id.
-- The rarest term leads. Terms with very many entries are left to the caller to check.
-- ARGV: the cursor as an entry's tail, how many, then what the entries of each term start with.
local index = KEYS[1]
local before, count = ARGV[1], tonumber(ARGV[2])
local FEW, MOST_WORDS = 2000, 500

local terms = {}
for i = 3, #ARGV do
  local term = { first = '[' .. ARGV[i], last = '(' .. ARGV[i] .. '\255' }
  term.size = redis.call('ZLEXCOUNT', index, term.first, term.last)
  if term.size == 0 then return {} end
  terms[#terms + 1] = term
end
table.sort(terms, function(a, b) return a.size < b.size end)

local places = {}
local function tail(entry) return string.match(entry, ' (.*)') end

if terms[1].size <= FEW then
  for i, term in ipairs(terms) do
    if term.size > FEW then break end
    local kept = {}
    for _, entry in ipairs(redis.call('ZRANGEBYLEX', index, term.first, term.last)) do
      if i == 1 or places[tail(entry)] then kept[tail(entry)] = true end
    end
    places = kept
  end
else
  -- Too many to read: step from word to word, and take the newest entries of each.
  local from = terms[1].first
  for _ = 1, MOST_WORDS do
    local entry = redis.call('ZRANGEBYLEX', index, from, terms[1].last, 'LIMIT', 0, 1)[1]
    if not entry then break end
    local word = string.match(entry, '^[^ ]* ')
    for _, newest in ipairs(redis.call('ZREVRANGEBYLEX', index, '(' .. word .. before, '[' .. word, 'LIMIT', 0, count)) do
      places[tail(newest)] = true
    end
    from = '(' .. word .. '\255'
  end
end

local cursorAt, cursorId = string.match(before, '(%w+) (%d+)')
cursorAt = cursorAt and tonumber(cursorAt, 36) or math.huge
local found = {}
for place in pairs(places) do
  local time, id = string.match(place, '(%w+) (%d+)')
  local at = tonumber(time, 36)
  if at < cursorAt or (at == cursorAt and id < cursorId) then found[#found + 1] = { id, at } end
end
table.sort(found, function(a, b) return a[2] > b[2] or (a[2] == b[2] and a[1] > b[1]) end)

local page = {}
for i = 1, math.min(count, #found) do page[i] = { tonumber(found[i][1]), found[i][2] } end
return page
