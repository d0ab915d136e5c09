-- Replaces a field of a hash, if it is still as it was read. An empty value is an absent field.
local field, expected, replacement = unpack(ARGV)
if (redis.call('HGET', KEYS[1], field) or '') ~= expected then return false end

if replacement == '' then redis.call('HDEL', KEYS[1], field) else redis.call('HSET', KEYS[1], field, replacement) end
return true
