-- The newest lines that may have every term, within a span of time. See `line-index.ts` for what a line holds.
-- ARGV after the first seven: what each term starts with, the longest first.
local index = KEYS[1]
local beforeAt, beforeId, since, count = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local onlyAuthor, hiddenAuthors, ownersAbove = ARGV[5], ARGV[6], tonumber(ARGV[7])
local terms = { unpack(ARGV, 8) }
local BLOCKS_PER_READ = 32

local found = {}

local function consider(line)
  for i = 2, #terms do
    if not string.find(line, terms[i], 1, true) then return end
  end
  local at, id, author, owner = string.match(line, '^(%-?%d+),(%d+),(%d+),(%S+)')
  at, id = tonumber(at), tonumber(id)
  if at < since or at > beforeAt or (at == beforeAt and id >= beforeId) then return end
  if onlyAuthor ~= '' and author ~= onlyAuthor then return end
  if string.find(hiddenAuthors, ' ' .. author .. ' ', 1, true) then return end
  if ownersAbove and tonumber(owner) <= ownersAbove then return end
  found[#found + 1] = { at, id, owner }
end

local function search(block)
  local from = 1
  while true do
    local match = string.find(block, terms[1], from, true)
    if not match then return end
    local last = string.find(block, '\n', from, true)
    while last < match do from, last = last + 1, string.find(block, '\n', last + 1, true) end
    consider(string.sub(block, from, last))
    from = last + 1
  end
end

-- Blocks with one score are in no order among themselves, so all of them are read.
local function searchNewestFirst()
  local score
  for rank = 0, redis.call('ZCARD', index) - 1, BLOCKS_PER_READ do
    local blocks = redis.call('ZREVRANGE', index, rank, rank + BLOCKS_PER_READ - 1, 'WITHSCORES')
    for i = 1, #blocks, 2 do
      if #found >= count and blocks[i + 1] ~= score then return end
      score = blocks[i + 1]
      search(blocks[i])
    end
  end
end

searchNewestFirst()
table.sort(found, function(a, b) return a[1] > b[1] or (a[1] == b[1] and a[2] > b[2]) end)
return { unpack(found, 1, math.min(count, #found)) }
