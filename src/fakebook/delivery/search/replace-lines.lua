-- Puts new lines, or none, in place of those that one owner has in a block. An empty block is not kept.
local index = KEYS[1]
local score, owner, lines = unpack(ARGV)

local kept = {}
for _, block in ipairs(redis.call('ZRANGEBYSCORE', index, score, score)) do
  for line in string.gmatch(block, '[^\n]*\n') do
    if string.match(line, '^[^,]*,[^,]*,[^,]*,(%S+)') ~= owner then kept[#kept + 1] = line end
  end
end
local block = table.concat(kept) .. lines
redis.call('ZREMRANGEBYSCORE', index, score, score)
if block ~= '' then redis.call('ZADD', index, score, block) end
return true
