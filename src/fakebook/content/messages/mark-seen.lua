-- A participant's seen mark only moves forward, and never past the last message.
local conversation, participants, seen = unpack(KEYS)
local member, number = ARGV[1], math.min(ARGV[2], redis.call('HGET', conversation, 'lastNumber') or 0)
local joinedAfter = redis.call('HGET', participants, member)
if not joinedAfter or tonumber(redis.call('HGET', seen, member) or joinedAfter) >= number then return false end

redis.call('HSET', seen, member, number)
return true
