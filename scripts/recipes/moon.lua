-- Cratered highlands and a dark lava plain, under a black sky.
local large = scarp.param("large", 9, { min = 0, max = 30, step = 1, help = "How many large craters." })
local small = scarp.param("small", 1, { min = 0, max = 3, help = "How dense the small ones are." })

local land = scarp.new{ size = 1025, extent = 40000 }:noise{ wavelength = 16000, amplitude = 1100, gain = 0.45 }
local plain = land:select{ max = -60, soft = 200 }
land = land:mix(-120, plain * 0.9)

local random = scarp.random(1)
for rank = 1, large do
  local size, reach = 11000 / rank ^ 0.7, math.min(5000 * rank, 17000)
  local center = { random:uniform(-reach, reach), random:uniform(-reach, reach) }
  local complex = size > 6000 -- Large craters slump: a level floor, and a peak in the middle.
  land = land:crater{ center = center, size = size, depth = size / (complex and 12 or 8), seed = rank,
    floor = complex and 0.5 or 0.15, peak = complex and 0.5 or 0 }
end

-- Small craters are circles with a bowl and a rim. There are three times as many of each next smaller size.
local function bowl(p) return p < 0.6 and 3.4 * p * p - 1 or 3.5 * (1 - p) ^ 3 end
for class = 0, 6 do
  local size = 3000 / 1.6 ^ class
  land = land:circles{ iterations = math.floor(small * 30 * 2.7 ^ class), size = size, shape = bowl,
    direction = "up", displacement = size / 13, final_displacement = size / 200, seed = class }
end

local dust = land:slope():noise{ wavelength = 5000, gain = 0.75, amplitude = 16 }
scarp.render(land:paint{
  { name = "highland", by = dust, range = { -5, 35 }, gradient = { "#7f7d7a", "#9a9894", "#c4c2bd" } },
  { name = "mare", color = "#55565a", mask = plain:blur(400) * dust:select{ max = 14, soft = 24 } * 0.8 },
})
scarp.sun{ azimuth = 265, elevation = 21, ambient = 0.03 }
scarp.sky{ color = "#000", haze = 0 }
scarp.camera{ position = { 0, 8500, 21000 }, target = { 0, 0, 0 }, fov = 29 }
