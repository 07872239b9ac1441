-- A mod made of whole-map math. Lua only strings the steps together, so it runs at the speed of C, on all cores.

scarp.define{
  name = "diffuse",
  help = "Lets heights creep toward the mean of their four neighbors. Works on the grid, not in world units.",
  options = {
    { name = "iterations", type = "integer", default = 10, min = 0, max = 10000, help = "How many times." },
    { name = "rate", type = "number", default = 0.5, min = 0, max = 1, help = "How far each time; 1 is all the way." },
  },

  ---@param map scarp.Map
  ---@param options { iterations: integer, rate: number }
  ---@return scarp.Map
  run = function(map, options)
    for _ = 1, options.iterations do
      local around = map:shift(1, 0) + map:shift(-1, 0) + map:shift(0, 1) + map:shift(0, -1)
      map = map:mix(around / 4, options.rate)
    end
    return map
  end,
}
