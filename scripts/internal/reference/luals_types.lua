-- The types that the definitions for the Lua language server start with: all but the options of the catalog.
return [[
---@meta scarp
-- Definitions of Scarp for the Lua language server. To include new mods: scarp ops --luals > .scarp/scarp.lua
---@diagnostic disable: redefined-local

---@class scarp
scarp = {}

---An immutable grid of heights. Every operation returns a new one.
---@class scarp.Map
---@operator add(scarp.Map|number): scarp.Map
---@operator sub(scarp.Map|number): scarp.Map
---@operator mul(scarp.Map|number): scarp.Map
---@operator div(scarp.Map|number): scarp.Map
---@operator idiv(scarp.Map|number): scarp.Map
---@operator mod(scarp.Map|number): scarp.Map
---@operator pow(scarp.Map|number): scarp.Map
---@operator unm: scarp.Map
local map = {}

---A base map, and a function that refines any part of it.
---@class scarp.World
local world = {}

---The server lets a table have fields that its class lacks. Giving all other names this type makes it object.
---@alias scarp.Unknown "no such option"

---A list of names, each of which is also a key.
---@alias scarp.Names { [integer]: string, [string]: boolean? }

---@class scarp.Carried
---@field data scarp.Names
---@field layers scarp.Names
---@field lines scarp.Names
---@field objects scarp.Names
---@field water boolean

---@class scarp.Object
---@field x number
---@field y number The height of the ground under it.
---@field z number
---@field angle number In degrees, clockwise as seen from above.
---@field scale number

---{x, z, h}
---@class scarp.LinePoint
---@field [integer] number
---@field width number
---@field bridge? boolean The piece from here to the next point is a bridge.

---@alias scarp.Line scarp.LinePoint[]

---A list of {x, z} or {x, z, h}.
---@class scarp.LoadedLine
---@field [integer] number[]
---@field name? string
---@field closed boolean It is a ring of a polygon.
---@field hole boolean It is an inner ring.
---@field properties table All that the file says of it.

---@class scarp.Cells
---@field size fun(self): integer, integer Columns and rows.
---@field get fun(self, col: integer, row: integer): number
---@field set fun(self, col: integer, row: integer, height: number)
---@field add fun(self, col: integer, row: integer, height: number)

---Call it as you would math.random.
---@class scarp.Generator
---@overload fun(m?: integer, n?: integer): number
---@field uniform fun(self, low?: number, high?: number): number
---@field normal fun(self, mean?: number, deviation?: number): number

---@class scarp.ParamOptions
---@field min? number
---@field max? number
---@field step? number The slider's.
---@field choices? any[]
---@field help? string
---@field [string] scarp.Unknown

---@alias scarp.NumberType "number"|"integer"|"pair"|"size"|"vector"|"points"|"matrix"|"curve"|"numbers"
---@alias scarp.OtherType "boolean"|"choice"|"text"|"color"|"gradient"|"map"|"field"|"list"|"names"

---@class scarp.OptionDeclaration
---@field name string
---@field type? scarp.NumberType|scarp.OtherType
---@field default? any
---@field help? string
---@field unit? string
---@field min? number
---@field max? number
---@field choices? string[]
---@field share? number The default is this share of the map's longer side.
---@field required? boolean
---@field absent? string For the help: what happens when it is not given.
---@field by_name? boolean It has no position, so it shifts no other option.
---@field any_grid? boolean A map may have another size than the input.
---@field flat_points? boolean Points may lack a height.
---@field over_heights? boolean A curve's function is sampled over the input's range of heights.
---@field fields? scarp.OptionDeclaration[] What each item of a list holds.
---@field [string] scarp.Unknown

---@class scarp.Declaration
---@field name string
---@field help? string One line.
---@field details? string
---@field group? string Its chapter in `scarp ops`.
---@field options? scarp.OptionDeclaration[]
---@field random? boolean Gives it `seed`.
---@field regrids? boolean It may return another grid, and takes no `mask`.
---@field measures? boolean The result is a mask or a measure, and not land.
---@field run fun(map: scarp.Map, options: table): scarp.Map
---@field [string] scarp.Unknown
]]
