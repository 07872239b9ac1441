-- Land through points of your own: flat triangles between them, and then some roughness.
-- For surveyed points, use scarp.load_points("survey.csv") in place of the list.
local soft = scarp.param("soft", 40, { min = 0, max = 200, help = "Rounds the triangles' edges." })
local rough = scarp.param("rough", 110, { min = 0, max = 300, help = "Height of the detail." })

-- Each is {x, z, h}, with x east and z south.
local points = {
  { -2000, -2000, -90 }, { 2000, -2000, -90 }, { -2000, 2000, -90 }, { 2000, 2000, -90 }, -- The sea floor.
  { -1500, -900, 10 }, { -300, -1600, 20 }, { 1300, -1300, 0 }, { 1600, 300, 10 }, -- The coast.
  { 900, 1400, 20 }, { 100, 600, -20 }, { -1100, 1300, 0 }, { 0, 1500, -70 },
  { -800, 200, 380 }, { -400, -600, 620 }, { 150, -500, 400 }, { 700, -500, 740 }, { 900, 500, 300 }, -- The ridge.
}

local land = scarp.new{ size = 513, extent = 4000 }:interpolate(points)
if soft > 0 then land = land:blur(soft) end

scarp.render(land:noise{ wavelength = 600, amplitude = rough })
scarp.water{ level = 0 }
