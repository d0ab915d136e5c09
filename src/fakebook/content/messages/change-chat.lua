-- Starts, joins, renames or leaves a conversation of several, and notes that among its messages.
-- ARGV after the first five: the members to add.
local conversation, participants, seen, messages = unpack(KEYS)
local change, actor, now, name, most = unpack(ARGV, 1, 5)

if change == 'started' then
  if redis.call('HSETNX', conversation, 'kind', 'group') == 0 then return 'done' end
  redis.call('HSET', participants, actor, 0)
elseif redis.call('HEXISTS', participants, actor) == 0 then
  return 'missing'
end

local added = {}
for i = 6, #ARGV do
  if redis.call('HEXISTS', participants, ARGV[i]) == 0 then added[#added + 1] = tonumber(ARGV[i]) end
end
if change == 'added' and #added == 0 then return 'done' end
if change == 'renamed' and redis.call('HGET', conversation, 'name') == name then return 'done' end
if redis.call('HLEN', participants) + #added > tonumber(most) then return 'full' end

local number = redis.call('HINCRBY', conversation, 'lastNumber', 1)
local note = { number = number, senderId = tonumber(actor), sentAt = tonumber(now), text = name, change = change }
if #added > 0 then note.addedIds = added end
redis.call('ZADD', messages, number, cjson.encode(note))
for _, member in ipairs(added) do redis.call('HSET', participants, member, number - 1) end
if change == 'started' or change == 'renamed' then redis.call('HSET', conversation, 'name', name, 'namedBy', actor) end

if change == 'left' then
  redis.call('HDEL', participants, actor)
  redis.call('HDEL', seen, actor)
else
  redis.call('HSET', seen, actor, number)
end
return 'done'
