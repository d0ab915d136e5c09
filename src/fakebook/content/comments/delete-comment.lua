-- Deletes a comment and its likes. Its replies are other people's words: they stay, at the top level.
local comments, commentRecords, replies, commenters, commentLikes, deleted = unpack(KEYS)
local id, rememberSeconds = unpack(ARGV)
local record = redis.call('HGET', commentRecords, id)
if not record then return false end
local comment = cjson.decode(record)
local first, last = '(' .. id .. ':', '(' .. id .. ';'

for _, entry in ipairs(redis.call('ZRANGEBYLEX', replies, first, last)) do
  local replyId = string.match(entry, ':0*(%d+)')
  local reply = cjson.decode(redis.call('HGET', commentRecords, replyId))
  reply.parentId = nil
  redis.call('HSET', commentRecords, replyId, cjson.encode(reply))
  redis.call('ZADD', comments, replyId, replyId)
end
redis.call('ZREMRANGEBYLEX', replies, first, last)
redis.call('ZREMRANGEBYLEX', commentLikes, first, last)

if comment.parentId then redis.call('ZREM', replies, string.format('%d:%012d', comment.parentId, id)) end
redis.call('ZREM', comments, id)
redis.call('ZREM', commenters, string.format('%d:%s', comment.authorId, id))
redis.call('HDEL', commentRecords, id)
redis.call('SADD', deleted, id)
redis.call('EXPIRE', deleted, rememberSeconds)
return true
