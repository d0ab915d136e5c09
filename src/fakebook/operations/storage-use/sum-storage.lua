-- Makes each member's total the sum of their attachments again.
-- KEYS: attachments' sizes, members' totals.
redis.call('DEL', KEYS[2])
for _, counted in ipairs(redis.call('HVALS', KEYS[1])) do
  local owner, bytes = string.match(counted, '(%d+):(%d+)')
  redis.call('ZINCRBY', KEYS[2], bytes, owner)
end
