-- One account per e-mail. The first account is the admin, and may sign up even when sign-up is shut.
-- `admission` is 'open', 'shut' or 'invited'; an invitation is used up here, so no more join than it allows.
-- KEYS after the first five: every spelling of the address.
local account, email, members, admins, invitation = unpack(KEYS)
local id, joinedAt, admission = unpack(ARGV, 1, 3)

local owner = redis.call('GET', email)
if owner == id then return 'repeated' end
local isFirst = redis.call('EXISTS', members) == 0
if admission == 'shut' and not isFirst then return 'shut' end
if admission == 'invited' and tonumber(redis.call('HGET', invitation, 'usesLeft') or 0) < 1 then return 'usedUp' end
if owner or redis.call('EXISTS', account, unpack(KEYS, 6)) > 0 then return 'taken' end

redis.call('HSET', account, unpack(ARGV, 4))
redis.call('SET', email, id)
redis.call('ZADD', members, joinedAt, id)
if admission == 'invited' then redis.call('HINCRBY', invitation, 'usesLeft', -1) end
if isFirst then redis.call('SADD', admins, id) end
return 'created'
