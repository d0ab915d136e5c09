-- The end of every script: makes ARGV[1] calls of it, each with an equal share of the keys and arguments,
-- and returns their results as one JSON list.
local calls = tonumber(ARGV[1])
local keysEach, argsEach = #KEYS / calls, (#ARGV - 1) / calls
local results = {}
for i = 1, calls do
  results[i] = call(
    { unpack(KEYS, (i - 1) * keysEach + 1, i * keysEach) },
    { unpack(ARGV, (i - 1) * argsEach + 2, i * argsEach + 1) }
  ) or false
end
return cjson.encode(results)
