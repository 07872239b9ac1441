-- A sea of sand in the evening.
local spacing = scarp.param("spacing", 260, { min = 100, max = 800, help = "From crest to crest, in meters." })
local wind = scarp.param("wind", 115, { min = 0, max = 360, help = "Where it blows to, clockwise from north." })

local ground = scarp.new{ size = 1025, extent = 2400 }:noise{ wavelength = 1400, octaves = 2, amplitude = 50 }
local land = ground:dunes{ wavelength = spacing, azimuth = wind }:thermal{ angle = 33, iterations = 20 }

-- Fine, red sand gathers on the crests, and pale gravel shows in the hollows.
local sand = (land - ground) / (spacing / 6)
land = land:paint{
  { name = "sand", by = sand, range = { 0, 0.8 }, gradient = { "#d6ab76", "#d99f5f", "#d58f4e" } },
  { name = "gravel", color = "#b9a184",
    mask = sand:noise{ wavelength = 60, gain = 0.7, amplitude = 0.06 }:select{ max = 0.03, soft = 0.06 } * 0.6 },
}

scarp.render(land)
scarp.sun{ azimuth = 255, elevation = 15 }
scarp.sky{ haze = 0.45 }
scarp.camera{ position = { 150, 190, 1150 }, target = { 0, 10, 300 }, fov = 32 }
