-- Save this file while its window is open, and the land changes. `scarp ops` lists what you can do to a map.

-- A param gets a slider in the window, and can be set with --set peak=2000.
local peak = scarp.param("peak", 1400, { min = 200, max = 3000, help = "The height before erosion, in meters." })

-- Each step returns a new map. Lengths are in meters, so the land is the same at any size.
local land = scarp.new{ size = 513, extent = 12000 }
  :noise{ fractal = "ridged", wavelength = 5000 }
  :scale(0, 1)
  :falloff{ shape = "round" }
  :scale(-120, peak)
  :erode{ sea_level = 0 }

land = land:biome("alpine", { sea_level = 0 })

scarp.render(land)
scarp.water{ level = 0 }

-- `scarp build` writes this file. In the window it waits until you press E.
land:save("heights.png")
