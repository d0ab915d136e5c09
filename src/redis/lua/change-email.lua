-- One account per e-mail: the old address is freed and the new one claimed together, or neither.
local account, oldEmail, newEmail = unpack(KEYS)
local id, old, new = unpack(ARGV)

if redis.call('HGET', account, 'email') ~= old then return 'stale' end
if not redis.call('SET', newEmail, id, 'NX') then return 'taken' end
redis.call('DEL', oldEmail)
redis.call('HSET', account, 'email', new)
return 'changed'
