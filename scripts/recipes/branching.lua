-- Branching points, after Tucker McClure: each point begets three more, and passes on its height and its roughness.
-- Roughness wanders too, so plains and crags come out of the same rule.
local iterations = scarp.param("iterations", 8, { min = 1, max = 9, step = 1, help = "Rounds of branching." })
local variation = scarp.param("variation", 0.1, { min = 0, max = 0.5, help = "How much the roughness differs." })

local land = scarp.new{ size = 513, extent = 6000 }
  :branching{ iterations = iterations, roughness = 0.08, variation = variation, seed = 1 }

-- The first few points tilt the whole map. Taking most of that away lets the detail show.
land = (land - 0.9 * land:blur(700)):scale(0, 800)

-- Sink the edges, so that it ends in a coast.
scarp.render((land - land:mean() + 130):falloff{ shape = "square", soft = 900 } - 90)
scarp.water{ level = 0 }
