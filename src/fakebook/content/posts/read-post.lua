-- A post with its reactions and a page of its comments, as one viewer finds them. It is JSON of its own, so that a
-- row which was seen before need not be read again.
local record, likes, reactions, comments, commentRecords, replies, commentLikes, mutedBy, savedBy, votes, answers, readBy = unpack(KEYS)
local viewer, newestComment, commentCount, newestReply, replyCount, plusAfter, now = unpack(ARGV)
local MOST_ADDED = 200

local post = { record = redis.call('GET', record) }
if not post.record then return false end

-- Most posts have few of their keys, and one question settles that.
if redis.call('EXISTS', mutedBy, savedBy) > 0 then
  post.isMuted = redis.call('SISMEMBER', mutedBy, viewer) == 1 or nil
  post.isSaved = redis.call('SISMEMBER', savedBy, viewer) == 1 or nil
end
if string.find(post.record, '"poll":{', 1, true) then
  post.votes = redis.call('HMGET', votes, viewer, 'counts')
  post.votes[3] = redis.call('HLEN', votes)
end
-- An event's card is answered for its next date. `answer-event.lua` explains the bands.
local stored = string.find(post.record, '"event":{', 1, true) and cjson.decode(post.record)
for _, date in ipairs(stored and stored.event.dates or {}) do
  if date['end'] > tonumber(now) and not date.isCancelled then
    local band = date.number * 4e9
    post.answers = {
      number = date.number,
      going = redis.call('ZCOUNT', answers, band, band + 1e9 - 1),
      mine = redis.call('ZSCORE', answers, date.number .. ':' .. viewer),
      mineForAll = redis.call('ZSCORE', answers, '0:' .. viewer),
      hosts = redis.call('ZSCORE', answers, string.format('%d:%d', date.number, stored.authorId)),
    }
    break
  end
end
if string.find(post.record, '"announcedAt":', 1, true) then
  post.isConfirmed = redis.call('SISMEMBER', readBy, viewer) == 1 or nil
end
post.likeCount = redis.call('ZCARD', likes)
if post.likeCount > 0 then
  post.liked = redis.call('ZSCORE', likes, viewer) and true
  post.reactions = redis.call('HMGET', reactions, viewer, 'counts')
end

post.commentCount = redis.call('HLEN', commentRecords)
if post.commentCount == 0 or commentCount == '0' then return cjson.encode(post) end

local hasExtras = redis.call('EXISTS', commentLikes, replies) > 0
local hasLikes = hasExtras and redis.call('EXISTS', commentLikes) == 1
local hasReplies = hasExtras and redis.call('EXISTS', replies) == 1

local function readComment(id)
  local comment = { record = redis.call('HGET', commentRecords, id) }
  if hasLikes then
    comment.likeCount = redis.call('ZLEXCOUNT', commentLikes, '(' .. id .. ':', '(' .. id .. ';')
    comment.liked = redis.call('ZSCORE', commentLikes, id .. ':' .. viewer) and true
  end
  return comment
end

local function addReplies(comment, id, replyCount)
  local first, last = '(' .. id .. ':', '(' .. id .. ';'
  local newest = newestReply == '' and last or string.format('[%s:%012d', id, newestReply)
  if plusAfter ~= '' then
    replyCount = replyCount + math.min(MOST_ADDED, redis.call('ZLEXCOUNT', replies, string.format('(%s:%012d', id, plusAfter), newest))
  end
  comment.replyCount = redis.call('ZLEXCOUNT', replies, first, last)
  comment.earlierReplies = redis.call('ZLEXCOUNT', replies, first, newest) - replyCount
  comment.replies = {}
  for i, entry in ipairs(redis.call('ZREVRANGEBYLEX', replies, newest, first, 'LIMIT', 0, replyCount)) do
    comment.replies[i] = readComment(string.match(entry, ':0*(%d+)'))
  end
end

if plusAfter ~= '' then
  commentCount = commentCount + math.min(MOST_ADDED, redis.call('ZCOUNT', comments, '(' .. plusAfter, newestComment))
end
if post.commentCount > tonumber(commentCount) then
  post.earlierComments = redis.call('ZCOUNT', comments, '-inf', newestComment) - commentCount
end
post.comments = {}
for i, id in ipairs(redis.call('ZREVRANGEBYSCORE', comments, newestComment, '-inf', 'LIMIT', 0, commentCount)) do
  post.comments[i] = readComment(id)
  if hasReplies then addReplies(post.comments[i], id, replyCount) end
end
return cjson.encode(post)
