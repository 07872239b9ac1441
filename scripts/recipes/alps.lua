-- A high range, with forest in the valleys and snow on the crests.
local relief = scarp.param("relief", 2900, { min = 800, max = 4500, help = "From valley to summit, in meters." })
local erosion = scarp.param("erosion", 1, { min = 0, max = 3, help = "How deep the rivers cut." })
local sediment = scarp.param("sediment", 1.2, { min = 0, max = 4, help = "How wide the valley floors are." })

local land = scarp.new{ size = 1025, extent = 14000 }
  :noise{ fractal = "ridged", wavelength = 6500, amplitude = 0.5 }
  :gradient{ azimuth = 0, height = 0.7, curve = "smooth" }
  :scale(600, 600 + relief)
  :erode{ strength = erosion, sediment = sediment, size = 10000 }

-- Frost shatters the summits into crags.
local summits = land:select{ min = 600 + 0.55 * relief, soft = 0.5 * relief }
land = land:noise{ fractal = "ridged", wavelength = 600, amplitude = 0.03 * relief, gain = 0.55, mask = summits }

scarp.render(land:biome("alpine"))
scarp.sun{ azimuth = 245, elevation = 24 }
scarp.camera{ position = { 1200, 1600 + relief, 8200 }, target = { 0, 0.4 * relief, -600 } }
