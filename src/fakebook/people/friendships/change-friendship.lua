-- A friendship is on both sides or neither, and so is a request. Two crossing requests make a friendship.
-- A block ends both, and none can begin while it stands.
local myFriends, myReceived, mySent, theirFriends, theirReceived, theirSent, theirAccount = unpack(KEYS, 1, 7)
local myBlocks, myHidden, theirBlocks, theirHidden = unpack(KEYS, 8)
local action, me, them, now, mostFriends = unpack(ARGV)

local function dropRequest(sent, received, from, to)
  redis.call('ZREM', received, from)
  return redis.call('ZREM', sent, to) == 1 and 'ended' or 'unchanged'
end

local function dissolve()
  dropRequest(mySent, theirReceived, me, them)
  dropRequest(theirSent, myReceived, them, me)
  redis.call('SREM', theirFriends, me)
  redis.call('SREM', myFriends, them)
  return 'ended'
end

if action == 'dissolve' then return dissolve() end
if redis.call('SISMEMBER', myBlocks, them) == 1 and action == 'block' then return 'unchanged' end
if action == 'unblock' and redis.call('SREM', myBlocks, them) == 1 then
  if redis.call('SISMEMBER', theirBlocks, me) == 0 then
    redis.call('SREM', myHidden, them)
    redis.call('SREM', theirHidden, me)
  end
  return 'ended'
end

local name, status = unpack(redis.call('HMGET', theirAccount, 'name', 'status'))
-- Whoever blocks first can still be blocked: they could lift their own block at any time.
if not name or status or (action ~= 'block' and redis.call('SISMEMBER', myHidden, them) == 1) then return 'missing' end
if action == 'unblock' then return 'unchanged' end
if action == 'block' then
  redis.call('SADD', myBlocks, them)
  redis.call('SADD', myHidden, them)
  redis.call('SADD', theirHidden, me)
  return dissolve()
end

if action == 'cancel' then return dropRequest(mySent, theirReceived, me, them) end
if action == 'decline' then return dropRequest(theirSent, myReceived, them, me) end
if action == 'remove' then
  redis.call('SREM', theirFriends, me)
  return redis.call('SREM', myFriends, them) == 1 and 'ended' or 'unchanged'
end

if redis.call('SISMEMBER', myFriends, them) == 1 then return 'unchanged' end
local theyAsked = redis.call('ZSCORE', myReceived, them)
if action == 'accept' and not theyAsked then return 'notAsked' end
if redis.call('SCARD', myFriends) >= tonumber(mostFriends) then return 'myLimit' end
if redis.call('SCARD', theirFriends) >= tonumber(mostFriends) then return 'theirLimit' end

if action == 'request' and not theyAsked then
  redis.call('ZADD', theirReceived, 'NX', now, me)
  return redis.call('ZADD', mySent, 'NX', now, them) == 1 and 'requested' or 'unchanged'
end

dropRequest(theirSent, myReceived, them, me)
dropRequest(mySent, theirReceived, me, them)
redis.call('SADD', myFriends, them)
redis.call('SADD', theirFriends, me)
return 'befriended'
