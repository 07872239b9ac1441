-- Particle deposition: wandering vents drop particles, which heap up into a chain of volcanic islands.
local count = scarp.param("count", 300000, { min = 1000, max = 2000000, step = 1000, help = "Particles in all." })
local mode = scarp.param("mode", "roll", { choices = { "roll", "stick" } })

local land = scarp.new{ size = 513, extent = 4000 }
  :particles{ count = count, walkers = 24, mode = mode, start = { 0, 0 } }
  :blur(10)
  :warp{ wavelength = 500, octaves = 6 } -- Heaps on a grid have four straight sides.
  :scale(-15, 330)

scarp.render(land)
scarp.water{ level = 0 }
