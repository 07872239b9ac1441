-- Writes the catalog of operations in the format that `scarp ops` was asked for.

---@class CatalogOption
---@field name string
---@field type string
---@field help string
---@field unit? string
---@field min? number
---@field max? number
---@field default? any
---@field share? number The default is this share of the map's longer side.
---@field absent? string What happens when it is not given.
---@field required boolean
---@field by_name boolean It has no position.
---@field choices? string[]
---@field fields? CatalogOption[]

---@class CatalogEntry
---@field name string
---@field help string
---@field options CatalogOption[]
---@field details? string
---@field group? string
---@field source? string Where a mod defined it.
---@field parameters? string[] For a call without options.
---@field results? string Likewise.

---@class Catalog
---@field operations CatalogEntry[]
---@field functions CatalogEntry[]
---@field calls CatalogEntry[]

---@type Catalog, string, string, fun(typed: string, names: string[]): string
local catalog, format, wanted, suggest = ...

local words = require("scarp:/scripts/internal/reference/words")
local writer = require("scarp:/scripts/internal/reference/" .. format)

-- A mod that takes a built-in's name takes its place too.
local operations, place_of = {}, {}
for _, operation in ipairs(catalog.operations) do
  place_of[operation.name] = place_of[operation.name] or #operations + 1
  operations[place_of[operation.name]] = operation
end
catalog.operations, catalog.calls = operations, require("scarp:/scripts/internal/reference/calls")

if wanted == "" then return writer.all(catalog) end

local names = {}
for _, entries in ipairs{ catalog.operations, catalog.functions, catalog.calls } do
  for _, entry in ipairs(entries) do
    names[#names + 1] = words.short_name(entry)
    if wanted == names[#names] or wanted == words.full_name(entry) then return writer.one(entry) end
  end
end
error(("unknown operation '%s'%s"):format(wanted, suggest(wanted, names)), 0)
