-- A high range, with forest in the valleys and snow on the crests.
local relief = scarp.param("relief", 2900, { min = 800, max = 4500, help = "From valley to summit, in meters." })
local erosion = scarp.param("erosion", 1, { min = 0, max = 3, help = "How deep the rivers cut." })
local sediment = scarp.param("sediment", 1.2, { min = 0, max = 4, help = "How wide the valley floors are." })

-- A main valley climbs from the south into the range, and gives the rivers their way out.
local map = scarp.new{ size = 1025, extent = 14000 }
local valley = map:x():warp{ wavelength = 7000, amplitude = 2200, octaves = 2 }:abs()
  :gradient{ azimuth = 0, height = 3000, curve = "square" }
  :curve(function(away) return 1 - (1 - math.min(away / 4500, 1)) ^ 2 end)

local land = (valley * map:flat(1):noise{ fractal = "ridged", wavelength = 4000, amplitude = 0.7 })
  :scale(600, 600 + relief)
  :erode{ strength = erosion, sediment = sediment, size = 11000 }

-- Frost shatters the summits into crags.
local summits = land:select{ min = 600 + 0.6 * relief, soft = 0.5 * relief }
land = land:noise{ fractal = "ridged", wavelength = 900, amplitude = 0.035 * relief, gain = 0.45, mask = summits }

scarp.render(land:biome{ kind = "alpine", max = 600 + 0.85 * relief })
scarp.sun{ azimuth = 230, elevation = 30 }
scarp.sky{ haze = 0.3 }
scarp.camera{ position = { 300, 600 + 0.72 * relief, 6800 }, target = { 0, 600 + 0.3 * relief, -1000 }, fov = 42 }
