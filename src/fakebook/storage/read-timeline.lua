-- Up to `count` entries of a sorted set that come after a cursor and are no older than `oldest`, newest first.
-- Entries of one time are in Redis's own order: by id as text, descending.
local timeline = KEYS[1]
local at, id, count, oldest = unpack(ARGV)
count = tonumber(count)

local ties = id == '' and 0 or redis.call('ZCOUNT', timeline, at, at)
local found = redis.call('ZREVRANGEBYSCORE', timeline, at, oldest, 'WITHSCORES', 'LIMIT', 0, count + ties)
local entries = {}
for i = 1, #found, 2 do
  local entryId = tonumber(found[i])
  if entryId and #entries < count and (i > 2 * ties or found[i] < id) then
    entries[#entries + 1] = { entryId, tonumber(found[i + 1]) }
  end
end
return entries
