-- Each code of an authenticator works once: its time step must be later than the last that was used.
local last = redis.call('HGET', KEYS[1], 'lastStep')
if not last or tonumber(ARGV[1]) <= tonumber(last) then return false end

redis.call('HSET', KEYS[1], 'lastStep', ARGV[1])
return true
