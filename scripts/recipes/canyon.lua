-- A river's canyon through a desert plateau of layered rock.
local depth = scarp.param("depth", 1000, { min = 200, max = 1800, help = "From rim to river, in meters." })
local width = scarp.param("width", 6000, { min = 2500, max = 10000, help = "From rim to rim, in meters." })
local erosion = scarp.param("erosion", 1, { min = 0, max = 3, help = "How far the side canyons reach." })

local land = scarp.new{ size = 1025, extent = 12000, height = depth }
  :canyon{ depth = depth, width = width, erosion = erosion, azimuth = 10 }

-- The plateau rolls a little.
land = land:noise{ wavelength = 2500, amplitude = 30, mask = land / depth }

-- The river is the lowest ground, with a green strip along it.
scarp.render(land:biome("desert"):paint{
  { name = "scrub", color = "#4f5c33", mask = land:select{ max = 0.006 * depth, soft = 0.01 * depth } * 0.8 },
  { name = "river", color = "#3b6660", mask = land:select{ max = 0.5, soft = 1 } },
})
scarp.sun{ azimuth = 240, elevation = 24 }
scarp.sky{ haze = 0.45 }
scarp.camera{ position = { -500, depth + 650, 5900 }, target = { 0, 0.25 * depth, 1000 } }
