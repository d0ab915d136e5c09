-- Swaps a member's old name for the new one in the name indexes, if the account is still as it was read.
local account, index, wordsOf, oldFullName, newFullName = unpack(KEYS)
local id, name, surname, before, after, words, entries = unpack(ARGV)
local stored = redis.call('HMGET', account, 'name', 'surname', 'indexedName')
if (stored[1] or '') ~= name or (stored[2] or '') ~= surname or (stored[3] or '') ~= before then return false end

local oldEntries, newEntries = unpack(cjson.decode(entries))
for _, entry in ipairs(oldEntries) do redis.call('ZREM', index, entry) end
for _, entry in ipairs(newEntries) do redis.call('ZADD', index, 0, entry) end
redis.call('SREM', oldFullName, id)
if after == '' then
  redis.call('HDEL', wordsOf, id)
else
  redis.call('HSET', wordsOf, id, words)
  redis.call('SADD', newFullName, id)
end
redis.call('HSET', account, 'indexedName', after)
return true
