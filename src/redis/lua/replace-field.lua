-- Replaces a field of a hash, if it is still as it was read.
local field, expected, replacement = unpack(ARGV)
if redis.call('HGET', KEYS[1], field) ~= expected then return false end

redis.call('HSET', KEYS[1], field, replacement)
return true
