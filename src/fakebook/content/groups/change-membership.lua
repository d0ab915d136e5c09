-- Moves a member from one standing in a group to another, on both sides, if they and whoever acts still stand as
-- they were read. An empty standing is none. A group's last owner stays, unless forced.
local group, standings, actorStandings, from, to = unpack(KEYS)
local id, member, was, becomes, actorWas, now, isForced = unpack(ARGV)
if (redis.call('HGET', standings, id) or '') ~= was or (redis.call('HGET', actorStandings, id) or '') ~= actorWas then return 'moved' end
if becomes ~= '' and redis.call('HEXISTS', group, 'name') == 0 then return 'missing' end
if was == 'owner' and isForced == '0' and redis.call('ZCARD', from) == 1 then return 'lastOwner' end

redis.call('ZREM', from, member)
if becomes == '' then
  redis.call('HDEL', standings, id)
else
  redis.call('HSET', standings, id, becomes)
  redis.call('ZADD', to, now, member)
end
return 'done'
