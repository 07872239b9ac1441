-- The circles algorithm: raise or sink a round hill at a random place, and repeat.
local size = scarp.param("size", 1100, { min = 100, max = 3000, help = "The diameter of the largest circles." })
local direction = scarp.param("direction", "both", { choices = { "both", "up", "down" } })

local land = scarp.new{ size = 1025, extent = 4000 }

-- Each round adds four times as many circles of half the size and height.
for round = 0, 3 do
  local share = 0.5 ^ round
  land = land:circles{
    iterations = 200 * 4 ^ round, size = size * share, displacement = share ^ 1.3, direction = direction, seed = round,
  }
end

scarp.render(land:scale(0, 360))
