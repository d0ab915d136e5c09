-- A post is written once: a form that is sent again neither replaces it nor brings it back.
local record, deleted = unpack(KEYS)
if redis.call('SISMEMBER', deleted, 'post') == 1 then return false end
return redis.call('SET', record, ARGV[1], 'NX') and true
