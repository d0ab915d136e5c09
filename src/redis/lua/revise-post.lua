-- Replaces a post, or with no replacement deletes it and all that hangs on it, if it is still as it was read.
-- The old version waits in `retired` until it has been taken out of every index.
local record, retired, deleted = unpack(KEYS, 1, 3)
local expected, replacement, rememberSeconds = unpack(ARGV)
if redis.call('GET', record) ~= expected then return false end

redis.call('RPUSH', retired, expected)
if replacement == '' then
  redis.call('DEL', record, unpack(KEYS, 4))
  redis.call('SADD', deleted, 'post')
  redis.call('EXPIRE', deleted, rememberSeconds)
else
  redis.call('SET', record, replacement)
end
return true
