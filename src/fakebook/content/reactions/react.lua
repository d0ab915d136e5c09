-- One reaction per member and post; an empty one takes it back. Every reaction counts as a like. Those other
-- than 'like' are also in `reactions`, whose field 'counts' tallies them.
local record, likes, reactions = unpack(KEYS)
local member, reaction, now = unpack(ARGV)
-- Erasing a member takes their reaction even from a post in the trash.
if reaction ~= '' and redis.call('EXISTS', record) == 0 then return false end

local counts = cjson.decode(redis.call('HGET', reactions, 'counts') or '{}')
local previous = redis.call('HGET', reactions, member)
if previous then
  counts[previous] = counts[previous] > 1 and counts[previous] - 1 or nil
  redis.call('HDEL', reactions, member)
end
if reaction ~= '' and reaction ~= 'like' then
  counts[reaction] = (counts[reaction] or 0) + 1
  redis.call('HSET', reactions, member, reaction)
end
if next(counts) then redis.call('HSET', reactions, 'counts', cjson.encode(counts)) else redis.call('DEL', reactions) end

if reaction == '' then redis.call('ZREM', likes, member) else redis.call('ZADD', likes, 'NX', now, member) end
return true
