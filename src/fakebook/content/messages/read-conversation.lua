-- A conversation as one participant finds it: only the messages since they joined. Nothing for anyone else.
local conversation, participants, seen, messages = unpack(KEYS)
local viewer, newest, count, mostUnread = unpack(ARGV)
local joinedAfter = redis.call('HGET', participants, viewer)
if not joinedAfter then return false end

local seenUpTo = redis.call('HGET', seen, viewer) or joinedAfter
local unreadFrom = {}
if mostUnread ~= '0' then
  for i, record in ipairs(redis.call('ZREVRANGEBYSCORE', messages, '+inf', '(' .. seenUpTo, 'LIMIT', 0, mostUnread)) do
    -- Quotes in a text are escaped, so only the field itself can match.
    unreadFrom[i] = tonumber(string.match(record, '"senderId":(%d+)'))
  end
end

local about = redis.call('HMGET', conversation, 'kind', 'name', 'muted:' .. viewer, 'namedBy')
return {
  kind = about[1],
  name = about[2],
  namedBy = tonumber(about[4]),
  isMuted = about[3] ~= false,
  participants = redis.call('HKEYS', participants),
  seen = redis.call('HGETALL', seen),
  seenUpTo = tonumber(seenUpTo),
  unreadFrom = unreadFrom,
  messages = redis.call('ZREVRANGEBYSCORE', messages, newest, '(' .. joinedAfter, 'LIMIT', 0, count),
}
