"""Within an operation that is written in Lua, pointwise steps are deferred and run together. That must not show."""
import pytest

# Random programs of whole-map math, each run at the top of the recipe, where no step is deferred, and in an operation.
PROGRAMS = """
local ground = scarp.new{ size = { 61, 23 }, extent = 600 }
local leaves = { ground:noise{ amplitude = 3 }, ground:x(), ground:noise{ seed = 2 }:slope(), ground:flat(2),
  ground:noise{ seed = 3 }:select{ min = 0, soft = 40 }:paint{ { color = "#246" } }, ground:noise():with_water(0) }
local numbers = { 0, 1, -1, 0.5, 2, 3, 1e-3, 1e30 }
local steps = {
  function(a, b) return a + b end, function(a, b) return b - a end, function(a, b) return a * b end,
  function(a, b) return a / b end, function(a, b) return b / a end, function(a, b) return a // b end,
  function(a, b) return a % b end, function(a, b) return a ^ b end, function(a) return -a end,
  function(a) return a:abs() end, function(a) return a:floor() end, function(a) return a:sqrt() end,
  function(a) return a:exp() end, function(a) return a:log() end, function(a) return a:sin() end,
  function(a) return a:cos() end, function(a, b) return a:min(b) end, function(a, b) return a:max(b) end,
  function(a, b) return a:less(b) end, function(a, b) return a:greater(b) end,
  function(a, b, c) return a:clamp(b, c) end, function(a, b, c) return a:mix(b, c) end,
  function(a) return a:select{ min = 0.5, soft = 2 } end, function(a) return a:select{ max = 0.3 } end,
  function(a, b) return a:max(b, { mask = a:sin():abs() }) end, function(a) return a:blur(20) end,
  function(a, b) return leaves[1]:paint{ { by = a, gradient = { "#000", "#f84" }, mask = a:less(b) * 0.5 },
    { by = a * 2, range = { -1, 1 }, gradient = { "#00f", "#fff" }, mask = a:cos():max(0) } } end,
}

-- Returns all that can be seen of the last few maps, and every error on the way.
local function run(seed)
  math.randomseed(seed)
  local maps, seen = { table.unpack(leaves) }, {}
  local function map() return maps[math.random(math.random() < 0.7 and math.max(#maps - 3, 1) or 1, #maps)] end
  local function operand() return math.random() < 0.5 and map() or numbers[math.random(#numbers)] end
  for _ = 1, 80 do
    local ok, result = pcall(steps[math.random(#steps)], map(), operand(), operand())
    if ok then maps[#maps + 1] = result else seen[#seen + 1] = result end
  end
  for i = #maps, #maps - 12, -2 do
    local low, high = maps[i]:range()
    -- `sample` interpolates a mask in another way than land.
    local sampled = scarp.new{ size = 40, extent = 100 }:sample(maps[i])
    seen[#seen + 1] = ("%s %a %a %s %s"):format(maps[i]:hash(), low, high, sampled:hash(), maps[i]:carries().water)
    local ok, layer = pcall(maps[i].layer, maps[i], "layer1")
    seen[#seen + 1] = ok and layer:hash() or "unpainted"
  end
  return table.concat(seen, " | ")
end

local within
scarp.define{ name = "program", options = { { name = "number" } }, run = function(land, options)
  within = run(math.tointeger(options.number))
  return land
end }
for seed = 1, 150 do
  ground:program(seed):size()
  print(run(seed))
  print(within)
end
return ground
"""


@pytest.mark.parametrize("threads", [1, 3])
def test_results_and_errors_are_those_of_single_steps(scarp, threads):
    lines = scarp.build(PROGRAMS, "--threads", threads).stdout.splitlines()
    assert len(set(lines)) == 150 and any("NaN" in line for line in lines)
    assert lines[0::2] == lines[1::2]


def in_operation(body):
    return f"""local function work(land) {body} end
    scarp.define{{ name = "work", run = work }}
    local land = scarp.new(1025):noise()"""


def test_masks_that_only_paint_reads_are_never_stored(scarp):
    recipe = in_operation("""local layers = {}
      for i = 1, 30 do layers[i] = { name = "one", color = i / 30, mask = (land * i):select{ min = 9, soft = 5 } } end
      return land:paint(layers)""")
    scarp.build(recipe + " return land:work()", "--memory", "24M")
    assert "memory" in scarp.error(recipe + " return work(land)", "--memory", "24M")


def test_a_long_sum_does_not_hold_on_to_its_terms(scarp):
    recipe = in_operation("""local sum = land
      for i = 1, 30 do local term = land:shift(i, 0) * 0.5 sum = sum + term * term end
      return sum""")
    scarp.build(recipe + " return land:work()", "--memory", "26M")


def test_a_mask_beyond_0_to_1_is_warned_of_by_its_true_range(scarp):
    recipe = in_operation("""local ramp = land:x():scale(0, 1)
      return land:paint{ { color = 0, mask = ramp - ramp * 0.5 }, { color = 1, mask = ramp * 9 - ramp } }""")
    warnings = scarp.build(recipe + " return land:work()").stderr
    assert warnings.count("warning") == 1 and "a map from 0 to 8" in warnings
