-- A stratovolcano that rises from the sea, with cinder cones on its flanks.
local height = scarp.param("height", 2000, { min = 600, max = 3200, help = "Of the rim, in meters." })
local crater = scarp.param("crater", 0.08, { min = 0, max = 0.3, help = "Its share of the volcano's width." })
local cones = scarp.param("cones", 3, { min = 0, max = 8, step = 1, help = "How many cinder cones." })

local land = scarp.new{ size = 1025, extent = 12000, height = 200 }
  :noise{ wavelength = 2500, amplitude = 380 }
  :falloff{ soft = 2200, ragged = 0.25 }
  :volcano{ size = 11000, height = height, crater = crater, erosion = 0 } - 130

-- Rain gullies the flanks. The summit is too young for that.
local young = land:select{ min = 0.55 * height, soft = height } * 0.92
land = land:erode{ strength = 0.3, sea_level = 0, hardness = young, size = 9000 }

local random = scarp.random(1)
for cone = 1, cones do
  local turn, away = 2.4 * cone + random:uniform(-2.5, -1.5), random:uniform(3000, 3700)
  local center = { away * math.sin(turn), away * math.cos(turn) }
  land = land:volcano{ center = center, size = 1700, height = 340, crater = 0.22, erosion = 0, seed = cone }
end

scarp.render(land:biome{ kind = "volcanic", sea_level = 0 })
scarp.water{ level = 0 }
scarp.sun{ azimuth = 255, elevation = 20 }
scarp.camera{ position = { 2000, 2300, 9000 }, target = { 0, 0.28 * height, 0 } }
