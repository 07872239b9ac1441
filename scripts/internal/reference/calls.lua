-- The calls that take plain arguments and no table of options, and so have no declaration in the program.

---@param name string
---@param parameters string[] Each a name and its type, as the Lua language server writes them.
---@param results? string
---@param help string
---@return CatalogEntry
local function call(name, parameters, results, help)
  return { name = name, parameters = parameters, results = results, help = help, options = {} }
end

local PAIR, PLACE = "number, number", { "x number", "z number" }

local calls = {
  call("map:flat", { "height? number" }, "scarp.Map", "Makes a flat map on the same grid."),
  call("map:range", {}, PAIR, "Gives the lowest and the highest height."),
  call("map:mean", {}, "number", "Gives the mean height."),
  call("map:hash", {}, "string", "Gives a hash of the size and the heights."),
  call("map:get", { "col integer", "row integer" }, "number", "Gives one sample, counted from 0 in the north-west."),
  call("map:height_at", PLACE, "number", "Gives the height at a place: bilinear, and clamped at the edge."),
  call("map:normal_at", PLACE, "number, number, number", "Gives the unit normal at a place."),
  call("map:apply", { "each fun(h: number, x: number, z: number): number" }, "scarp.Map",
    "Makes a map of what each(h, x, z) returns for each sample."),
  call("map:edit", { "change fun(cells: scarp.Cells)" }, "scarp.Map",
    "Makes a map from a copy, which change(cells) alters with cells:get(col, row), :set, :add and :size."),
  call("map:with", { "data table<string, scarp.Map>" }, "scarp.Map",
    "Gives the same land, carrying each map of { name = map } as data for `map:data`."),
  call("map:lines", { "name string" }, "scarp.Line[]",
    "Gives the lines of that name. Each is a list of points {x, z, h}, which also have `width` and may have `bridge`."),
  call("map:objects", { "name string" }, "scarp.Object[]",
    "Gives the objects of that name, each with `x`, `y`, `z`, `angle` and `scale`."),
  call("map:carries", {}, "scarp.Carried",
    "Tells what there is: `water` is a boolean, and `data`, `layers`, `lines` and `objects` list names. "
    .. "Each name is a key too, as in `map:carries().data.wear`."),
  call("map:base", {}, "scarp.Map?", "Gives the base of the world that this is a tile of, or else nil."),
  call("scarp.param", { "name string", "default T", "options? scarp.ParamOptions" }, "T",
    "Gives a value that --set and the window can change. Its options are `min`, `max`, `step`, `choices` and `help`."),
  call("scarp.define", { "declaration scarp.Declaration" }, nil,
    "Adds an operation, from a table with `name`, `help`, `options` and `run`. See the manual's page on modding."),
  call("scarp.random", { "seed? integer" }, "scarp.Generator",
    "Gives a generator, from this seed mixed with the run's. Call it like math.random, or use :uniform and :normal."),
  call("scarp.branching_points", { "options? scarp.options.branching" }, "number[][]",
    "Gives the points behind `branching`, for the same options."),
}

for _, owner in ipairs{ "map:", "world:" } do
  table.move({
    call(owner .. "size", {}, "integer, integer", "Gives the number of columns and of rows."),
    call(owner .. "extent", {}, PAIR, "Gives the width and the length, in world units."),
    call(owner .. "spacing", {}, PAIR, "Gives the distance between samples, along x and z."),
    call(owner .. "center", {}, PAIR, "Gives the x and z of the middle."),
    call(owner .. "locate", { "easting number", "northing number" }, PAIR, "Gives the x and z of a survey's point."),
  }, 1, 5, #calls + 1, calls)
end

return calls
