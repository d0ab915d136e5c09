-- Replaces a message, or with no new record removes it, if it still is as it was read. Open pages learn of the
-- change from its revision. ARGV after the first three: the photos that the message no longer holds.
local messages, revisions, photos = unpack(KEYS)
local number, old, new = unpack(ARGV, 1, 3)
if redis.call('ZREM', messages, old) == 0 then return false end

if new ~= '' then redis.call('ZADD', messages, number, new) end
local revision = redis.call('ZRANGE', revisions, -1, -1, 'WITHSCORES')[2] or 0
redis.call('ZADD', revisions, revision + 1, number)
for i = 4, #ARGV do redis.call('HDEL', photos, ARGV[i]) end
return true
