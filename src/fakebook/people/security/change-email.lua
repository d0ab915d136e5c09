-- One account per e-mail: the old address is freed and the new one claimed together, or neither.
-- KEYS after the first three: every spelling of the new address.
local account, oldEmail, newEmail = unpack(KEYS)
local id, old, new = unpack(ARGV)

if redis.call('HEXISTS', account, 'name') == 0 or (redis.call('HGET', account, 'email') or '') ~= old then return 'stale' end
if redis.call('EXISTS', unpack(KEYS, 3)) > 0 then return 'taken' end
redis.call('SET', newEmail, id)
redis.call('DEL', oldEmail)
redis.call('HSET', account, 'email', new)
return 'changed'
