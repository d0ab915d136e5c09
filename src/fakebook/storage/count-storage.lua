-- Sets what one attachment counts for, and keeps each member's total the sum of theirs.
-- KEYS: attachments' sizes, members' totals. ARGV: the attachment, its bytes, its owner or '' for the one it has.
local id, bytes, owner = ARGV[1], ARGV[2], ARGV[3]
local formerOwner, formerBytes = string.match(redis.call('HGET', KEYS[1], id) or '', '(%d+):(%d+)')

if formerOwner then
  if tonumber(redis.call('ZINCRBY', KEYS[2], '-' .. formerBytes, formerOwner)) <= 0 then
    redis.call('ZREM', KEYS[2], formerOwner)
  end
  redis.call('HDEL', KEYS[1], id)
end

if owner == '' then owner = formerOwner end
if owner and bytes ~= '0' then
  redis.call('HSET', KEYS[1], id, owner .. ':' .. bytes)
  redis.call('ZINCRBY', KEYS[2], bytes, owner)
end
