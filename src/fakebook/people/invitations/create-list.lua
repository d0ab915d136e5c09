-- A list's invitations are made all together, and once however often its form is sent.
-- KEYS after the first two: each invitation. ARGV after the first two: each one's code and fields, as JSON.
local list, index = unpack(KEYS, 1, 2)
local now, expiresAt = unpack(ARGV, 1, 2)
if redis.call('EXISTS', list) == 1 then return false end

for i = 3, #KEYS do
  local invitation = cjson.decode(ARGV[i])
  redis.call('HSET', KEYS[i], unpack(invitation.fields))
  redis.call('PEXPIREAT', KEYS[i], expiresAt)
  redis.call('ZADD', index, now, invitation.code)
  redis.call('RPUSH', list, invitation.code)
end
redis.call('PEXPIREAT', list, expiresAt)
return true
