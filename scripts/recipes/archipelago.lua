-- A drowned range: the land is eroded first, and then the sea rises into its valleys.
local flood = scarp.param("flood", 50, { min = 0, max = 400, help = "How far the sea has risen, in meters." })
local spread = scarp.param("spread", 2700, { min = 1500, max = 8000, help = "The size of the islands, in meters." })

-- Cellular noise, upside down, is a field of hills that stand apart.
local hills = scarp.new{ size = 1025, extent = 16000, height = 0.48 }
  :noise{ kind = "cellular", wavelength = spread, octaves = 1, amplitude = -0.33 }
  :noise{ wavelength = 1.3 * spread, amplitude = 0.4, gain = 0.58 }
  :max(0)
  :falloff{ soft = 2400, ragged = 0.15 }
local land = (hills * hills * 1130 - 230):erode{ sea_level = 0, size = 8000 } - flood

-- Sand settles under the sea, into shallows around each island.
land = land:mix(land:blur(140):min(0) * 0.3 - 2, land:select{ max = -6, soft = 12 })

scarp.render(land:biome{ kind = "tropical", sea_level = 0 })
scarp.water{ level = 0 }
scarp.sun{ azimuth = 245, elevation = 30 }
scarp.camera{ position = { 1800, 2100, 9600 }, target = { 0, 150, 2200 } }
