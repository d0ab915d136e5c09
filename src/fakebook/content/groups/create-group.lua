-- A group begins with its owner, once. It is listed unless it is secret.
local group, owners, standings, listed = unpack(KEYS)
local id, owner, now, name, about, privacy = unpack(ARGV)
if redis.call('HSETNX', group, 'createdAt', now) == 0 then return false end

redis.call('HSET', group, 'name', name, 'about', about, 'privacy', privacy)
redis.call('ZADD', owners, now, owner)
redis.call('HSET', standings, id, 'owner')
if privacy ~= 'secret' then redis.call('ZADD', listed, now, id) end
return true
