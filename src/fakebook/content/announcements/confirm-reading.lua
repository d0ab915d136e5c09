-- A confirmation is kept only while its post exists, so a deletion that comes first leaves nothing behind.
local record, readBy = unpack(KEYS)
if redis.call('EXISTS', record) == 0 then return false end
redis.call('SADD', readBy, ARGV[1])
return true
