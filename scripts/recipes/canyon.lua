-- A river's canyon through a desert plateau of layered rock.
local depth = scarp.param("depth", 1000, { min = 200, max = 1800, help = "From rim to river, in meters." })
local width = scarp.param("width", 6500, { min = 2500, max = 10000, help = "From rim to rim, in meters." })
local erosion = scarp.param("erosion", 1, { min = 0, max = 3, help = "How far the side canyons reach." })

local land = scarp.new{ size = 1025, extent = 12000, height = depth }
  :canyon{ depth = depth, width = width, erosion = erosion, azimuth = 10 }

-- The plateau rolls a little, and the river's bed lies just under the water.
land = land:noise{ wavelength = 2500, amplitude = 30, mask = land / depth } - 3

scarp.render(land:biome("desert"))
scarp.water{ level = 0, color = "#2f5a50" }
scarp.sun{ azimuth = 240, elevation = 24 }
scarp.camera{ position = { -300, depth + 2300, 6800 }, target = { 0, 0, 300 } }
