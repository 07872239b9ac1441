std = "lua54"
max_line_length = 120
read_globals = { "scarp" }
exclude_files = { "build" }

-- premake's verbs are globals, and its Lua may be 5.1.
files["premake5.lua"] = { std = "max", ignore = { "113", "143" } }
files["tools/premake4.lua"] = { std = "max", ignore = { "111", "113" } }
