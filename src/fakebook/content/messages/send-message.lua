-- Appends a participant's message, once per submission. Its number is its place in the conversation.
local conversation, participants, seen, messages, attachments, submission = unpack(KEYS)
local sender, record, keepSeconds = unpack(ARGV)
if redis.call('HEXISTS', participants, sender) == 0 then return false end

local number = redis.call('GET', submission)
if number then return tonumber(number) end

number = redis.call('HINCRBY', conversation, 'lastNumber', 1)
redis.call('ZADD', messages, number, '{"number":' .. number .. ',' .. string.sub(record, 2))
redis.call('HSET', seen, sender, number)
local message = cjson.decode(record)
for _, list in ipairs({ message.photos or {}, message.files or {} }) do
  for _, attachment in ipairs(list) do redis.call('HSET', attachments, attachment.id, number) end
end
if keepSeconds ~= '0' then redis.call('SET', submission, number, 'EX', keepSeconds) end
return number
