-- The same submission always gets the same id.
local counter, submission = unpack(KEYS)
local keepSeconds = ARGV[1]

local id = redis.call('GET', submission)
if not id then
  id = redis.call('INCR', counter)
  redis.call('SET', submission, id, 'EX', keepSeconds)
end
return tonumber(id)
