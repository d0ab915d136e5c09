-- For each span of time, up to `count` of a timeline's ids (all of them for -1). A span is two arguments: its start,
-- and the start of what follows it.
local timeline, count = KEYS[1], ARGV[1]
local spans = {}
for i = 2, #ARGV, 2 do
  spans[i / 2] = table.concat(redis.call('ZRANGEBYSCORE', timeline, ARGV[i], '(' .. ARGV[i + 1], 'LIMIT', 0, count), ' ')
end
return spans
