-- A member always keeps a way to log in: a password, or one passkey.
local account, passkeys = unpack(KEYS)
local id = ARGV[1]

if redis.call('HEXISTS', passkeys, id) == 0 then return 'missing' end
if redis.call('HLEN', passkeys) == 1 and redis.call('HEXISTS', account, 'passwordHash') == 0 then return 'last' end
redis.call('HDEL', passkeys, id)
return 'removed'
