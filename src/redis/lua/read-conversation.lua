-- A conversation as one participant finds it: only the messages since they joined. Nothing for anyone else.
local conversation, participants, seen, messages = unpack(KEYS)
local viewer, newest, count = unpack(ARGV)
local joinedAfter = redis.call('HGET', participants, viewer)
if not joinedAfter then return false end

local about = redis.call('HMGET', conversation, 'kind', 'name', 'muted:' .. viewer, 'namedBy')
return {
  kind = about[1],
  name = about[2],
  namedBy = tonumber(about[4]),
  isMuted = about[3] ~= false,
  participants = redis.call('HKEYS', participants),
  seen = redis.call('HGETALL', seen),
  unread = redis.call('ZCOUNT', messages, '(' .. (redis.call('HGET', seen, viewer) or joinedAfter), '+inf'),
  messages = redis.call('ZREVRANGEBYSCORE', messages, newest, '(' .. joinedAfter, 'LIMIT', 0, count),
}
