-- A member always keeps a way to log in: a password, one passkey, or an identity at the network's present provider.
local account, passkeys = unpack(KEYS)
local id, issuer = unpack(ARGV)

if redis.call('HEXISTS', passkeys, id) == 0 then return 'missing' end
local isLinked = string.match(redis.call('HGET', account, 'identity') or '', '^%S+') == issuer
local hasOtherWay = isLinked or redis.call('HEXISTS', account, 'passwordHash') == 1
if redis.call('HLEN', passkeys) == 1 and not hasOtherWay then return 'last' end
redis.call('HDEL', passkeys, id)
return 'removed'
