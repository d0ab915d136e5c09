-- Lowers the scores of those members that a sorted set already has, and raises none. Redis 6.0 has no ZADD LT.
for index = 2, #ARGV do
  local score = redis.call('ZSCORE', KEYS[1], ARGV[index])
  if score and tonumber(score) > tonumber(ARGV[1]) then redis.call('ZADD', KEYS[1], ARGV[1], ARGV[index]) end
end
return true
