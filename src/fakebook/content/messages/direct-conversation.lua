-- Two members have one conversation between them, whoever writes first.
local counter, mine, theirs = unpack(KEYS)
local me, them = unpack(ARGV)

local id = redis.call('HGET', mine, them)
if not id then
  id = redis.call('INCR', counter)
  redis.call('HSET', mine, them, id)
  redis.call('HSET', theirs, me, id)
end
return tonumber(id)
