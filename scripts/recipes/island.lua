-- A tropical island: noise for the bulk, rivers to carve it, and a biome to color it.
-- Change a number and save, or drag a slider.
local peak = scarp.param("peak", 1400, { min = 200, max = 3000, help = "Height before erosion, in meters." })
local erosion = scarp.param("erosion", 1, { min = 0, max = 3, help = "How deep the rivers cut." })
local biome = scarp.param("biome", "tropical", { choices = { "tropical", "alpine", "desert", "volcanic" } })

local land = scarp.new{ size = 1025, extent = 12000, height = 0.62 }
  :noise{ fractal = "ridged", wavelength = 5000, amplitude = 0.45 }
  :falloff{ soft = 4800, ragged = 0.45 }
  :warp{ wavelength = 3000, amplitude = 700 }

-- Heights are 0..1 so far. The curve gives them a shelf under the sea, lowlands, and a steep middle.
land = land
  :curve(function(h) return h < 0.1 and 900 * (h - 0.1) or peak * (h - 0.1) * (0.45 + 0.75 * h) end)
  :erode{ strength = erosion, sea_level = 0 }
  :biome{ kind = biome, sea_level = 0 }

scarp.render(land)
scarp.water{ level = 0 }
scarp.sun{ azimuth = 250, elevation = 26 }
scarp.camera{ position = { 2500, 4300, 9800 }, target = { 0, -300, 300 } }
