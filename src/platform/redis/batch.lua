-- The end of every script: makes ARGV[1] calls of it, each with an equal share of the keys, and returns their
-- results as one JSON list. Each call has ARGV[2] arguments; those that all calls share are sent once.
local calls, argsEach = tonumber(ARGV[1]), tonumber(ARGV[2])
local keysEach = #KEYS / calls
local shared = #ARGV - 2 == argsEach and { unpack(ARGV, 3) }
local results = {}
for i = 1, calls do
  results[i] = call(
    { unpack(KEYS, (i - 1) * keysEach + 1, i * keysEach) },
    shared or { unpack(ARGV, (i - 1) * argsEach + 3, i * argsEach + 2) }
  ) or false
end
return cjson.encode(results)
