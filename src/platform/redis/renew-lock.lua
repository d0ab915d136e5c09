-- KEYS: a lock. Gives it this many more milliseconds (0 ends it), but only for the holder that took it.
local holder, milliseconds = unpack(ARGV)
if redis.call('GET', KEYS[1]) ~= holder then return false end

redis.call('PEXPIRE', KEYS[1], milliseconds)
return true
