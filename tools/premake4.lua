-- Gives premake4, the only premake that Debian 12 packages, the premake5 verbs that premake5.lua uses.

workspace = solution
removefiles = excludes

---@param term string Only "configurations:NAME" is understood.
function filter(term) configuration((term:gsub("^configurations:", ""))) end

---@param level "Speed"
function optimize(level) flags({ "Optimize" .. level }) end

function symbols() flags({ "Symbols" }) end
