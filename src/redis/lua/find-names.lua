-- The ids of members whose name has every term in it. An entry is the tail of a word of a name, a space, an id.
-- Terms with very many entries are left to the caller to check. ARGV: that bound, then the terms.
local index = KEYS[1]
local bound = tonumber(ARGV[1])
local ids

for i = 2, #ARGV do
  local entries = redis.call('ZRANGEBYLEX', index, '[' .. ARGV[i], '(' .. ARGV[i] .. '\255', 'LIMIT', 0, bound)
  if #entries < bound or (i == #ARGV and not ids) then
    local kept = {}
    for _, entry in ipairs(entries) do
      local id = string.match(entry, '%d+$')
      if not ids or ids[id] then kept[id] = true end
    end
    ids = kept
  end
end

local found = {}
for id in pairs(ids) do found[#found + 1] = tonumber(id) end
return found
