-- The fault algorithm: cut the land along a random line, raise one side and lower the other, and repeat.
local iterations = scarp.param("iterations", 5000, { min = 1, max = 20000, step = 1, help = "The number of faults." })
local shape = scarp.param("shape", "step", { choices = { "step", "sine", "cosine" }, help = "The profile of a fault." })
local line = scarp.param("line", "normal", { choices = { "normal", "points", "cross" } })

local land = scarp.new{ size = 1025, extent = 4000 }
  :fault{ iterations = iterations, shape = shape, line = line, width = 150 }
  :blur(14)
  :scale(0, 550)

scarp.render(land)
