-- Tallies a post's reactions again, into the field 'counts'.
local reactions = KEYS[1]
redis.call('HDEL', reactions, 'counts')

local counts = {}
for _, reaction in ipairs(redis.call('HVALS', reactions)) do counts[reaction] = (counts[reaction] or 0) + 1 end
if next(counts) then redis.call('HSET', reactions, 'counts', cjson.encode(counts)) end
return true
