-- Fills a server with the keys numbered ARGV[1] to ARGV[2]. ARGV[3] has a letter for each kind of key, taken in turn.
local from, to, mix = tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3]
local random = math.random
math.randomseed(from)

local vocabulary = {}
for word in ([[alpha order berlin active pending mobile search invoice green tokyo
  premium guest failed shipped android report monday basket lisbon token]]):gmatch('%a+') do
  table.insert(vocabulary, word)
end

local function anyWord() return vocabulary[random(#vocabulary)] end
local function token() return ('%08x%08x'):format(random(0, 2147483646), random(0, 2147483646)) end

-- A fifth each of small numbers, time stamps and tokens; the rest are pairs of words.
local function attribute()
  local kind = random(5)
  return kind == 1 and tostring(random(0, 100))
    or kind == 2 and tostring(1700000000 + random(0, 99999999))
    or kind == 3 and token()
    or anyWord() .. '-' .. anyWord()
end

-- Gathers what item(1) to item(count) return.
local function gather(count, item)
  local all = {}
  for index = 1, count do
    for _, part in ipairs({item(index)}) do table.insert(all, part) end
  end
  return all
end

local function store(command, key, count, item) redis.call(command, key, unpack(gather(count, item))) end

local kinds = {
  h = function(id)
    store('HMSET', 'user:' .. id, random(5, 40), function(index)
      return vocabulary[index % #vocabulary + 1] .. '_' .. index, attribute()
    end)
  end,
  z = function(id)
    store('ZADD', 'board:' .. id, random(5, 100), function()
      local divisor = random(2) == 1 and 1 or 100
      return random(0, 100000) / divisor, 'player:' .. random(1e6)
    end)
  end,
  l = function(id)
    store('RPUSH', 'queue:' .. id, random(20) == 1 and random(500, 1500) or random(5, 60), attribute)
  end,
  t = function(id)
    store('SADD', 'tags:' .. id, random(3, 50), function()
      return id % 20 < 10 and random(100000) or anyWord() .. random(100)
    end)
  end,
  s = function(id)
    local members = gather(random(3, 40), function() return ('"%s":"%s"'):format(anyWord(), attribute()) end)
    redis.call('SET', 'cache:page:' .. id, '{' .. table.concat(members, ',') .. '}')
    if random(2) == 1 then redis.call('PEXPIREAT', 'cache:page:' .. id, '4102444800000') end
  end,
  c = function(id) redis.call('SET', 'count:' .. id, random(100000)) end,
  b = function(id) redis.call('HSET', 'index:' .. math.floor(id / 100000), token(), attribute()) end,
}

for id = from, to do
  local turn = id % #mix + 1
  kinds[mix:sub(turn, turn)](id)
end
