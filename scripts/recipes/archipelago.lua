-- A drowned range: the land is eroded first, and then the sea rises into its valleys.
local flood = scarp.param("flood", 260, { min = 0, max = 600, help = "How far the sea has risen, in meters." })
local spread = scarp.param("spread", 3800, { min = 2000, max = 8000, help = "The size of the islands, in meters." })

local land = scarp.new{ size = 1025, extent = 18000, height = 520 }
  :noise{ wavelength = spread, amplitude = 1500 }
  :falloff{ soft = 3600, ragged = 0.25 }
  :erode{ sea_level = 150, size = 11000 } - (150 + flood)

-- Sand settles under the sea, into shallows around each island.
local shallows = land:blur(160):min(0) * 0.22 - 2
land = land:mix(shallows:max(land * 0.22), land:select{ max = -8, soft = 16 })

scarp.render(land:biome{ kind = "tropical", sea_level = 0 })
scarp.water{ level = 0 }
scarp.sun{ azimuth = 245, elevation = 32 }
scarp.camera{ position = { 2500, 6000, 12500 }, target = { 0, -600, 800 } }
