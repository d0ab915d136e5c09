-- One like per member and comment, and none on a comment that is gone.
local commentRecords, commentLikes = unpack(KEYS)
local id, member = unpack(ARGV)
if redis.call('HEXISTS', commentRecords, id) == 0 then return false end

redis.call('ZADD', commentLikes, 0, id .. ':' .. member)
return true
