-- Lists a post's comments, replies and commenters again from the comments' records.
local commentRecords, comments, replies, commenters = unpack(KEYS)
redis.call('DEL', comments, replies, commenters)

for _, record in ipairs(redis.call('HVALS', commentRecords)) do
  local comment = cjson.decode(record)
  if comment.parentId then
    redis.call('ZADD', replies, 0, string.format('%d:%012d', comment.parentId, comment.id))
  else
    redis.call('ZADD', comments, comment.id, comment.id)
  end
  redis.call('ZADD', commenters, 0, string.format('%d:%d', comment.authorId, comment.id))
end
return true
