-- Suspends, removes, restores, promotes or demotes a member. A network with members always has an admin who can log in.
local account, admins, members = unpack(KEYS)
local id, change, now = unpack(ARGV)
if redis.call('EXISTS', account) == 0 then return 'missing' end
local status = redis.call('HGET', account, 'status')
if status == 'removed' then return 'missing' end

-- A leaving member who is suspended is still erased on time, but cannot call that off.
if status == 'leaving' and change == 'suspended' then
  redis.call('HSET', account, 'cannotReturn', 1)
elseif status == 'leaving' and change == 'restored' then
  redis.call('HDEL', account, 'cannotReturn')
elseif change == 'returned' and redis.call('HEXISTS', account, 'cannotReturn') == 1 then
  return 'inactive'
elseif change == 'promoted' then
  if status then return 'inactive' end
  redis.call('SADD', admins, id)
elseif change == 'restored' or change == 'returned' then
  -- Only a member's own deletion is called off by their return, and only a suspension by the admin.
  if status ~= (change == 'returned' and 'leaving' or 'suspended') then return status and 'inactive' or 'done' end
  redis.call('HDEL', account, 'status', 'statusAt')
elseif change == 'expired' then
  if status ~= 'leaving' or redis.call('HGET', account, 'statusAt') ~= now then return 'inactive' end
  redis.call('HSET', account, 'status', 'removed')
else

  local isLastAdmin = redis.call('SISMEMBER', admins, id) == 1 and redis.call('SCARD', admins) == 1
  local isLeavingAlone = change == 'leaving' and redis.call('ZCARD', members) == 1
  if isLastAdmin and not isLeavingAlone then return 'lastAdmin' end
  if not isLastAdmin then redis.call('SREM', admins, id) end
  if change ~= 'demoted' then redis.call('HSET', account, 'status', change, 'statusAt', now) end
end
return 'done'
