-- Simulated lighting: bake a lamp into the surface's colors, and draw them as they are.
local height = scarp.param("height", 1300, { min = 300, max = 5000, help = "How high the lamp hangs." })

local land = scarp.new{ size = 1025, extent = 4000 }
  :noise{ fractal = "ridged", wavelength = 2000, gain = 0.45 }
  :scale(0, 450)
  :light{ position = { -700, height, 300 }, diffuse = "#ffd9a0", ambient = "#1c2233" }

scarp.render(land, { lighting = false })
