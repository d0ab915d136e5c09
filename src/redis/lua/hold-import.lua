-- Takes or renews a lock for its holder, or with no time releases it. Another holder's lock is never touched.
local holder, ms = unpack(ARGV)
if (redis.call('GET', KEYS[1]) or holder) ~= holder then return false end

if ms == '0' then redis.call('DEL', KEYS[1]) else redis.call('SET', KEYS[1], holder, 'PX', ms) end
return true
