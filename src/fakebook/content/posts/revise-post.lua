-- Replaces a post, or with no replacement deletes it and all that hangs on it, if it is still as it was read.
-- The old version waits in `retired` until it has been taken out of every index. A poll's votes go in the same step
-- as its question, and the voters wait in `formerVoters` until they have been told.
local record, retired, deleted, votes, formerVoters = unpack(KEYS, 1, 5)
local expected, replacement, rememberSeconds, clearsVotes = unpack(ARGV)
if redis.call('GET', record) ~= expected then return false end

redis.call('RPUSH', retired, expected)
if replacement == '' then
  redis.call('DEL', record, unpack(KEYS, 4))
  redis.call('SADD', deleted, 'post')
  redis.call('EXPIRE', deleted, rememberSeconds)
else
  redis.call('SET', record, replacement)
end
if clearsVotes == '1' then
  redis.call('HDEL', votes, 'counts')
  for _, voter in ipairs(redis.call('HKEYS', votes)) do redis.call('SADD', formerVoters, voter) end
  redis.call('DEL', votes)
end
return true
