-- The matrix filter makes each height a weighted sum of its neighbors. From west to east: a named kernel, the land as
-- it was, and a kernel of our own that smears it along a diagonal.
local kernel = scarp.param("kernel", "strong", { choices = { "average", "blur4", "blur8", "strong", "sharpen" } })

local rough = scarp.new{ size = 257, extent = 4000 }:midpoint{ smoothness = 0.8 }:scale(0, 600)
local x = rough:x()

local land = rough
  :convolve{ kernel = kernel, mask = x:less(-667) }
  :convolve{
    { 1, 0, 0, 0, 0 },
    { 0, 1, 0, 0, 0 },
    { 0, 0, 1, 0, 0 },
    { 0, 0, 0, 1, 0 },
    { 0, 0, 0, 0, 1 },
    mask = x:greater(667),
  }

scarp.render(land)
