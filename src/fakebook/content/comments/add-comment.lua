-- A comment joins a post that exists, once: at the top level, or as a reply to a top-level comment.
local post, comments, commentRecords, replies, commenters, deleted = unpack(KEYS)
local id, author, parent, record = unpack(ARGV)
if redis.call('EXISTS', post) == 0 then return false end
if parent ~= '' and not redis.call('ZSCORE', comments, parent) then return false end
if redis.call('SISMEMBER', deleted, id) == 1 then return true end
if redis.call('HSETNX', commentRecords, id, record) == 0 then return true end

if parent == '' then
  redis.call('ZADD', comments, id, id)
else
  redis.call('ZADD', replies, 0, string.format('%s:%012d', parent, id))
end
redis.call('ZADD', commenters, 0, author .. ':' .. id)
return true
