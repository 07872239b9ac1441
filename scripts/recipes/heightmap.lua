-- Land from a file. Put the path of your own picture or elevation model here; it counts from this recipe's folder.
-- The JSON beside this one gives its true heights and spacing. A plain picture loads as 0..1 at a spacing of 1, and
-- wants :scale(min, max) and :dim(dx, dz).
local relief = scarp.param("relief", 1, { min = 0.1, max = 3, help = "Exaggerates the heights." })

local land = scarp.load("../../assets/heightmaps/valleys.png")

scarp.render(land * relief)
