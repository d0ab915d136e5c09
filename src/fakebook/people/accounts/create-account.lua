-- One account per e-mail address, login name and identity. The first account is the admin, and may sign up even
-- when sign-up is shut; where it is `guarded`, only with the code in `secrets`, which is used up here.
-- `admission` is 'open', 'shut', 'spent' or 'invited'; an invitation is used up here, so no more join than it allows.
-- KEYS after the first nine: every spelling of the address.
local account, email, username, passkeys, members, admins, invitation, secrets, identities = unpack(KEYS)
local id, admission, guarded, code, passkeyId, passkey = unpack(ARGV, 1, 6)
local fields = {}
for i = 7, #ARGV, 2 do fields[ARGV[i]] = ARGV[i + 1] end

local owner = fields.email and redis.call('GET', email)
if owner == id then return 'repeated' end
if fields.identity and redis.call('HEXISTS', identities, fields.identity) == 1 then return 'repeated' end
local isFirst = redis.call('EXISTS', members) == 0
if isFirst and guarded == '1' then
  if redis.call('HGET', secrets, 'firstAccount') ~= code then return 'guarded' end
elseif admission == 'shut' and not isFirst then
  return 'shut'
elseif admission == 'spent' then
  return 'usedUp'
end
if admission == 'invited' and tonumber(redis.call('HGET', invitation, 'usesLeft') or 0) < 1 then return 'usedUp' end
if owner or redis.call('EXISTS', account, unpack(KEYS, 10)) > 0 then return 'taken' end
if fields.username and not redis.call('SET', username, id, 'NX') then return 'usernameTaken' end

redis.call('HSET', account, unpack(ARGV, 7))
if fields.email then redis.call('SET', email, id) end
if fields.identity then redis.call('HSET', identities, fields.identity, id) end
if passkeyId ~= '' then redis.call('HSET', passkeys, passkeyId, passkey) end
redis.call('ZADD', members, fields.joinedAt, id)
if admission == 'invited' then
  redis.call('HINCRBY', invitation, 'usesLeft', -1)
  redis.call('HDEL', invitation, 'name', 'email')
end
if isFirst then
  redis.call('SADD', admins, id)
  redis.call('HDEL', secrets, 'firstAccount')
end
return 'created'
