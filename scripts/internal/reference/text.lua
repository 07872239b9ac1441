-- The reference for a terminal.
local words = require("scarp:/scripts/internal/reference/words")

local WIDTH = 100

---@param text string
---@param indent integer
---@return string
local function wrap(text, indent)
  local lines, margin = {}, (" "):rep(indent)
  for paragraph in text:gmatch("[^\n]+") do
    local line
    for word in paragraph:gmatch("%S+") do
      if line and #line + 1 + #word > WIDTH then lines[#lines + 1], line = line, nil end
      line = (line and line .. " " or margin) .. word
    end
    lines[#lines + 1] = line
  end
  return table.concat(lines, "\n")
end

---@param catalog Catalog
---@return string
local function all(catalog)
  local lines = {}
  for _, chapter in ipairs(words.chapters(catalog.operations)) do
    lines[#lines + 1] = chapter.title
    for _, operation in ipairs(chapter) do
      local source = operation.source and (" (%s)"):format(operation.source) or ""
      lines[#lines + 1] = ("  %-12s %s%s"):format(operation.name, operation.help, source)
    end
    lines[#lines + 1] = ""
  end
  local others = words.join(catalog.functions, words.full_name, ", ") .. ", "
    .. words.join(catalog.calls, words.full_name, ", ")
  lines[#lines + 1] = wrap("'scarp ops NAME' describes one of these, or " .. others .. ".", 0)
  return table.concat(lines, "\n") .. "\n"
end

---@param entry CatalogEntry
---@return string
local function one(entry)
  local lines = { wrap(words.usage(entry), 0), "", wrap(entry.help, 0) }
  lines[#lines + 1] = entry.details and wrap(entry.details, 0)
  lines[#lines + 1] = entry.source and "From " .. entry.source
  lines[#lines + 1] = entry.options[1] and ""
  for _, row in ipairs(words.rows(entry.options)) do
    local option = row.option
    local default = (option.required and "" or "default: ") .. words.default(option)
    lines[#lines + 1] = ("  %-14s %s; %s"):format(row.name, words.takes(option), default)
    if option.help ~= "" then lines[#lines + 1] = wrap(option.help, 17) end
  end
  return table.concat(lines, "\n") .. "\n"
end

return { all = all, one = one }
