-- The reference as definitions for the Lua language server, so that editors complete and check every call.
local words = require("scarp:/scripts/internal/reference/words")
local HEAD = require("scarp:/scripts/internal/reference/luals_types")

local TYPES = {
  text = "string", pair = "number|number[]", size = "integer|integer[]", vector = "number[]",
  color = "string|number|number[]", map = "scarp.Map", field = "number|scarp.Map", curve = "(fun(t: number): number)",
  points = "number[][]|scarp.Line|scarp.LoadedLine", matrix = "number[][]", gradient = "table",
  numbers = "number|number[]", ["function"] = "(fun(tile: scarp.Map): scarp.Map)",
}

local FIRST_TYPES = { ["scarp.load"] = "string|string[]", ["scarp.render"] = "scarp.Map|scarp.World" }

local RESULTS = {
  ["scarp.new"] = "scarp.Map", ["scarp.load"] = "scarp.Map", ["map:save"] = "scarp.Map",
  ["scarp.load_points"] = "number[][]", ["scarp.load_lines"] = "scarp.LoadedLine[]",
  ["scarp.world"] = "scarp.World", ["world:region"] = "scarp.Map", ["world:save"] = "scarp.World",
}

---@param text string
---@return string
local function one_line(text) return (text:gsub("%c", " ")) end

---@param option CatalogOption
---@param class string The class that the option is a field of.
---@return string
local function type_of(option, class)
  if option.fields then return ("%s.%s[]"):format(class, option.name) end
  local choices = option.choices and words.join(option.choices, words.literal, "|")
  if option.type == "choice" then return choices end
  if option.type == "names" then return ("%s|(%s)[]"):format(choices, choices) end
  return (TYPES[option.type] or option.type) .. (choices and "|" .. choices or "")
end

---Every field is optional, since any option may also come by position.
---@param class string
---@param options CatalogOption[]
---@param lines string[]
local function add_class(class, options, lines)
  for _, option in ipairs(options) do
    if option.fields then add_class(class .. "." .. option.name, option.fields, lines) end
  end
  lines[#lines + 1] = "---@class " .. class
  for _, option in ipairs(options) do
    local facts = ("%s (%s; default: %s)"):format(option.help, words.takes(option), words.default(option))
    lines[#lines + 1] = ("---@field %s? %s # %s"):format(option.name, type_of(option, class), one_line(facts))
  end
  local first = options[1] -- The list part of a table holds the items of the first option, or options by position.
  local item = first and first.fields and class .. "." .. first.name
  lines[#lines + 1] = first and "---@field [integer] " .. (item or type_of(first, class) .. "|any")
  lines[#lines + 1] = "---@field [string] scarp.Unknown\n"
end

---The table of options may stand in the place of any of them, or after them all.
---@param entry CatalogEntry
---@param class string
---@return string[]
local function parameters_of(entry, class)
  local first = words.FIRST_ARGUMENTS[entry.name]
  local parameters = { first and first .. " " .. (FIRST_TYPES[entry.name] or "string") }
  for _, option in ipairs(entry.options) do
    if not option.by_name then
      parameters[#parameters + 1] = ("%s? %s|%s"):format(option.name, type_of(option, class), class)
    end
  end
  parameters[#parameters + 1] = "options? " .. class
  return parameters
end

---@param entry CatalogEntry
---@return string
local function one(entry)
  local class, lines = "scarp.options." .. entry.name:gsub("[.:]", "_"), {}
  local parameters = entry.parameters or parameters_of(entry, class)
  local results = entry.results or entry.group and "scarp.Map" or RESULTS[entry.name]
  if not entry.parameters then add_class(class, entry.options, lines) end
  lines[#lines + 1] = "---" .. one_line(entry.help .. (entry.details and " " .. entry.details or ""))
  if results == "T" then lines[#lines + 1] = "---@generic T" end
  for _, parameter in ipairs(parameters) do lines[#lines + 1] = "---@param " .. parameter end
  lines[#lines + 1] = results and "---@return " .. results
  lines[#lines + 1] = entry.group and "---@nodiscard"
  lines[#lines + 1] = ("function %s(%s) end\n"):format(words.full_name(entry), words.parameter_names(parameters))
  return table.concat(lines, "\n")
end

---@param catalog Catalog
---@return string
local function all(catalog)
  local function part(entries) return "\n" .. words.join(entries, one, "\n") end
  return HEAD .. part(catalog.calls) .. part(catalog.functions) .. part(catalog.operations) .. "\nreturn scarp\n"
end

return { all = all, one = one }
