-- The phrases that all formats of the reference share.
local words = {}

local TINY = 1e-9 -- As a lower bound it means "above 0".

local GROUPS = {
  { "generate", "Generators" }, { "landform", "Landforms" }, { "shape", "Shaping" }, { "filter", "Filters" },
  { "grid", "The grid" }, { "erode", "Erosion" }, { "geology", "Geology" }, { "draw", "Drawing" },
  { "water", "Water" }, { "analyze", "Masks and measures" }, { "surface", "Surface" },
  { "level", "What a map carries" }, { "math", "Whole-map math" }, { "mods", "Mods" },
}

local TYPES = {
  pair = "number or {a, b}", size = "integer or {a, b}", vector = "{x, y, z}", field = "number or map",
  points = "list of points", matrix = "list of rows", gradient = "list of colors", list = "list of tables",
  curve = "function", text = "string", numbers = "number or list of numbers",
}

---What the functions take before their options.
words.FIRST_ARGUMENTS = {
  ["scarp.load"] = "path", ["scarp.load_points"] = "path", ["scarp.load_lines"] = "path",
  ["map:save"] = "path", ["world:save"] = "path", ["scarp.render"] = "map",
}

---The operations by chapter, in the manual's order. A mod may open a chapter of its own.
---@param operations CatalogEntry[]
---@return { title: string, [integer]: CatalogEntry }[]
function words.chapters(operations)
  local all, by_group = {}, {}
  local function open(group, title)
    by_group[group] = { title = title }
    all[#all + 1] = by_group[group]
  end
  for _, group in ipairs(GROUPS) do open(group[1], group[2]) end
  for _, operation in ipairs(operations) do
    if not by_group[operation.group] then open(operation.group, operation.group) end
    table.insert(by_group[operation.group], operation)
  end
  local filled = {}
  for _, chapter in ipairs(all) do filled[#filled + 1] = chapter[1] and chapter end
  return filled
end

---"load" for "scarp.load".
---@param entry CatalogEntry
---@return string
function words.short_name(entry) return (entry.name:match("[%w_]+$")) end

---"map:noise", or "scarp.sun".
---@param entry CatalogEntry
---@return string
function words.full_name(entry) return entry.group and "map:" .. entry.name or entry.name end

---@param list any[]
---@param convert fun(item: any): string
---@param separator string
---@return string
function words.join(list, convert, separator)
  local texts = {}
  for i, item in ipairs(list) do texts[i] = convert(item) end
  return table.concat(texts, separator)
end

---A value as it is written in Lua, on one line.
---@param value any
---@return string
function words.literal(value)
  if type(value) == "number" then return ("%.10g"):format(value) end
  if type(value) == "table" then return "{" .. words.join(value, words.literal, ", ") .. "}" end
  return type(value) == "string" and (("%q"):format(value):gsub("\\\n", "\\n")) or tostring(value)
end

---@param option CatalogOption
---@return string
local function range(option)
  if option.type == "color" or option.type == "curve" then return "" end
  local min, max = option.min and words.literal(option.min), option.max and words.literal(option.max)
  if option.min == TINY then return max and ", above 0 up to " .. max or ", above 0" end
  if min and max then return (", %s to %s"):format(min, max) end
  return min and ", at least " .. min or max and ", at most " .. max or ""
end

---What an option takes: 'number (length), at least 0', or '"both", "rows"'.
---@param option CatalogOption
---@return string
function words.takes(option)
  local choices = option.choices and words.join(option.choices, words.literal, ", ")
  if option.type == "choice" then return choices end
  if option.type == "names" then return "list of " .. choices end
  local unit = option.unit and (" (%s)"):format(option.unit) or ""
  return (TYPES[option.type] or option.type) .. unit .. range(option) .. (choices and ", or " .. choices or "")
end

---@param option CatalogOption
---@return string
function words.default(option)
  if option.required then return "required" end
  if option.share == 1 then return "the extent" end
  if option.share then return words.literal(option.share) .. " of the extent" end
  if option.absent or option.default == nil then return option.absent or "none" end
  if option.type ~= "color" then return words.literal(option.default) end
  local digits = words.join(option.default, function(share) return ("%02x"):format((share * 255 + 0.5) // 1) end, "")
  return '"#' .. digits .. '"'
end

---The options with the fields of any list among them, as "layers[].name".
---@param options CatalogOption[]
---@param prefix? string
---@param rows? { name: string, option: CatalogOption }[]
---@return { name: string, option: CatalogOption }[]
function words.rows(options, prefix, rows)
  rows = rows or {}
  for _, option in ipairs(options) do
    local name = (prefix or "") .. option.name
    rows[#rows + 1] = { name = name, option = option }
    words.rows(option.fields or {}, name .. "[].", rows)
  end
  return rows
end

---"col, row" for { "col integer", "row? integer" }.
---@param parameters string[]
---@return string
function words.parameter_names(parameters)
  return words.join(parameters, function(parameter) return parameter:match("[%w_]+") end, ", ")
end

---"map:scale{ min, max, mask }". Options that have no position come last.
---@param entry CatalogEntry
---@return string
function words.usage(entry)
  if entry.parameters then return ("%s(%s)"):format(entry.name, words.parameter_names(entry.parameters)) end
  local ordered = {}
  for _, by_name in ipairs{ false, true } do
    for _, option in ipairs(entry.options) do
      if option.by_name == by_name then ordered[#ordered + 1] = option.name .. (by_name and " = …" or "") end
    end
  end
  local names = table.concat(ordered, ", ")
  local first = words.FIRST_ARGUMENTS[entry.name]
  return (first and "%s(" .. first .. ", { %s })" or "%s{ %s }"):format(words.full_name(entry), names)
end

return words
