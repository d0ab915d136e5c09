-- Gives or takes back a member's vote for one option. `votes` holds each member's options as letters, from 'a',
-- and their tally in the field 'counts'. In a poll of one choice, a new vote replaces the old.
-- It refuses if the post is no longer as it was read: the question may be another.
local record, votes = unpack(KEYS)
local member, option, isFor, isMultiple, expected = unpack(ARGV)
if expected ~= '' and redis.call('GET', record) ~= expected then return false end

local counts = cjson.decode(redis.call('HGET', votes, 'counts') or '{}')
local before = redis.call('HGET', votes, member) or ''
local after = option == '' and '' or string.gsub(before, option, '')
if isFor == '1' then after = (isMultiple == '1' and after or '') .. option end

for letter in string.gmatch(before, '.') do counts[letter] = counts[letter] > 1 and counts[letter] - 1 or nil end
for letter in string.gmatch(after, '.') do counts[letter] = (counts[letter] or 0) + 1 end
if after == '' then redis.call('HDEL', votes, member) else redis.call('HSET', votes, member, after) end
if next(counts) then redis.call('HSET', votes, 'counts', cjson.encode(counts)) else redis.call('DEL', votes) end
return true
