-- One account per e-mail. The first account is the admin, and may sign up even when sign-up is shut.
local account, email, members, admins = unpack(KEYS)
local id, joinedAt, admitted = unpack(ARGV, 1, 3)

local owner = redis.call('GET', email)
if owner == id then return 'repeated' end
local isFirst = redis.call('EXISTS', members) == 0
if not isFirst and admitted ~= '1' then return 'shut' end
if owner or redis.call('EXISTS', account) == 1 then return 'taken' end

redis.call('HSET', account, unpack(ARGV, 4))
redis.call('SET', email, id)
redis.call('ZADD', members, joinedAt, id)
if isFirst then redis.call('SADD', admins, id) end
return 'created'
