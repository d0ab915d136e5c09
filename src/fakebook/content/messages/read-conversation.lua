-- A conversation as one participant finds it: only the messages since they joined. Nothing for anyone else.
local conversation, participants, seen, messages, revisions = unpack(KEYS)
local viewer, newest, count, mostUnread = unpack(ARGV)
local joinedAfter = redis.call('HGET', participants, viewer)
if not joinedAfter then return false end

local seenUpTo = redis.call('HGET', seen, viewer) or joinedAfter
local unreadFrom = {}
if mostUnread ~= '0' then
  for _, record in ipairs(redis.call('ZREVRANGEBYSCORE', messages, '+inf', '(' .. seenUpTo, 'LIMIT', 0, mostUnread)) do
    -- Quotes in a text are escaped, so only the field itself can match.
    if not string.find(record, '"isDeleted":true', 1, true) then
      table.insert(unreadFrom, tonumber(string.match(record, '"senderId":(%d+)')))
    end
  end
end

local records = redis.call('ZREVRANGEBYSCORE', messages, newest, '(' .. joinedAfter, 'LIMIT', 0, count)
local quoted = {}
for _, record in ipairs(records) do
  local number = string.match(record, '"replyTo":(%d+)')
  if number and tonumber(number) > tonumber(joinedAfter) then
    quoted[#quoted + 1] = redis.call('ZRANGEBYSCORE', messages, number, number)[1]
  end
end

local function topScore(key) return tonumber(redis.call('ZRANGE', key, -1, -1, 'WITHSCORES')[2] or 0) end

local about = redis.call('HMGET', conversation, 'kind', 'name', 'muted:' .. viewer, 'namedBy')
return {
  kind = about[1],
  name = about[2],
  namedBy = tonumber(about[4]),
  revision = topScore(revisions),
  newestNumber = topScore(messages),
  isMuted = about[3] ~= false,
  participants = redis.call('HKEYS', participants),
  seen = redis.call('HGETALL', seen),
  seenUpTo = tonumber(seenUpTo),
  unreadFrom = unreadFrom,
  messages = records,
  quoted = quoted,
}
