-- Moves a post's record into the trash or out of it, if it is still as it was read. What hangs on the post stays put.
-- As after any change, the old version waits in `retired`, and a resent form cannot write the post again.
local from, to, retired, deleted = unpack(KEYS)
local expected, moved, rememberSeconds = unpack(ARGV)
if redis.call('GET', from) ~= expected then return false end

redis.call('RPUSH', retired, expected)
redis.call('DEL', from)
redis.call('SET', to, moved)
redis.call('SADD', deleted, 'post')
redis.call('EXPIRE', deleted, rememberSeconds)
return true
