-- The band filter pulls each sample toward its neighbors. The west half is raw faults, and the east half is smoothed.
local k = scarp.param("k", 0.6, { min = 0.05, max = 1, help = "1 changes nothing; less is smoother." })
local passes = scarp.param("passes", 3, { min = 1, max = 20, step = 1 })

local rough = scarp.new{ size = 513, extent = 4000 }:fault{ iterations = 300 }:scale(0, 500)

scarp.render(rough:smooth{ k = k, passes = passes, mask = rough:x():greater(0) })
