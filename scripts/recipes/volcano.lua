-- A stratovolcano that rises from the sea, with cinder cones on its flanks.
local height = scarp.param("height", 2000, { min = 600, max = 3200, help = "Of the rim, in meters." })
local crater = scarp.param("crater", 0.07, { min = 0, max = 0.3, help = "Its share of the volcano's width." })
local cones = scarp.param("cones", 3, { min = 0, max = 8, step = 1, help = "How many cinder cones." })

local land = scarp.new{ size = 1025, extent = 12000, height = 260 }
  :noise{ wavelength = 2500, amplitude = 260 }
  :falloff{ soft = 2200, ragged = 0.25 }
  :volcano{ size = 11000, height = height, crater = crater } - 130

local random = scarp.random(1)
for cone = 1, cones do
  local turn, away = random:uniform(0, 2 * math.pi), random:uniform(2400, 3400)
  local center = { away * math.sin(turn), away * math.cos(turn) }
  land = land:volcano{ center = center, size = 1500, height = 230, crater = 0.2, erosion = 0, seed = cone }
end

land = land:erode{ strength = 0.25, sea_level = 0, hardness = land:select{ min = 0.8 * height, soft = 0.3 * height } }

scarp.render(land:biome{ kind = "volcanic", sea_level = 0 })
scarp.water{ level = 0 }
scarp.sun{ azimuth = 255, elevation = 20 }
scarp.camera{ position = { 2000, 3700, 9000 }, target = { 0, 0.15 * height, 0 } }
