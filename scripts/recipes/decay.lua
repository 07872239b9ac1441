-- Faults whose displacement decays. With a short decay the first few stay visible for good, as scarps.
local decay = scarp.param("decay", 12, { min = 0, max = 2000, step = 1, help = "Faults until the small ones begin." })

local land = scarp.new{ size = 1025, extent = 4000 }
  :fault{ iterations = 2000, displacement = 30, final_displacement = 1, decay = decay, line = "points" }
  :blur(6)
  :scale(0, 500)

scarp.render(land)
