-- An identity belongs to one account, and an account has at most one. An empty identity unlinks, unless that would
-- leave the member with no way to log in.
local account, identities, passkeys = unpack(KEYS)
local id, identity = unpack(ARGV)

local old = redis.call('HGET', account, 'identity') or ''
if old == identity or redis.call('HEXISTS', account, 'name') == 0 then return 'unchanged' end
if identity == '' then
  if redis.call('HEXISTS', account, 'passwordHash') + redis.call('EXISTS', passkeys) == 0 then return 'last' end
  redis.call('HDEL', account, 'identity')
else
  if redis.call('HSETNX', identities, identity, id) == 0 then return 'taken' end
  redis.call('HSET', account, 'identity', identity)
end
if redis.call('HGET', identities, old) == id then redis.call('HDEL', identities, old) end
return 'changed'
