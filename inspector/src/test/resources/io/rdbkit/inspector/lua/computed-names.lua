-- Uses all of the grammar, and puts what it computes in the names of its functions.
local register, count = redis.register_function, 0
local function publish(value)
  count = count + 1
  register('f' .. count .. '_' .. value, function(keys, args) return redis.call('GET', keys[1]) or #args end)
end
local Stack = {items = {}, ["top"] = 0; 'first', "second"}
function Stack:push(item, ...)
  self.top = self.top + 1
  self.items[self.top] = item
  if ... then return self:push(...) end
  return self.top, item
end
local function range(last)
  return function(step, i) if i < last then return i + step, i * i end end, 1, 0
end
publish(Stack:push(0x1F, 2e1, .5 * 4, 3.) .. #Stack .. #Stack.items)
for i, square in range(3) do publish(square % 3 + 2 ^ i) end
local getters = {}
for i = 9, 1, -4 do
  local twice = i * 2
  getters[#getters + 1] = function() twice = twice - 1 return twice end
end
publish(getters[1]() .. getters[1]() .. getters[3]())
local a, b, c = 1, 2
while a <= 20 and not c do
  a, b = b, a + b
  if a == 8 then break elseif a ~= 3 or b >= 9 then publish(a) else publish "three" end
end
repeat local half = b / 2 - b % 2 / 2; b = half until half < 2
do local a = -b; publish((a > 0 and 'up' or nil or 'down') .. 7 - '2') end
--[==[ A long
comment ]==]
publish(#[[
long]] .. '\65\095' .. #"\n\\\"" .. #{range(1)} .. #{(range(1))})
redis.log(redis.LOG_DEBUG, 'loaded', true, false)
register{function_name = 'named', callback = publish, flags = {'no-writes', 'allow-stale'}, description = 'text'}
