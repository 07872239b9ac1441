-- Midpoint displacement: halve each square again and again, and move every new point by less than the last.
local smoothness = scarp.param("smoothness", 0.95, { min = 0.6, max = 1.6, help = "How fast the moves shrink." })

local land = scarp.new{ size = 1025, extent = 4000 }
  :midpoint{ smoothness = smoothness }
  :scale(0, 850)

scarp.render(land)
