-- Replaces a post, or with no replacement deletes it and all that hangs on it, if it is still as it was read.
-- The old version waits in `retired` until it has been taken out of every index.
local record, retired = unpack(KEYS, 1, 2)
local expected, replacement = unpack(ARGV)
if redis.call('GET', record) ~= expected then return false end

redis.call('RPUSH', retired, expected)
if replacement == '' then
  redis.call('DEL', record, unpack(KEYS, 3))
else
  redis.call('SET', record, replacement)
end
return true
