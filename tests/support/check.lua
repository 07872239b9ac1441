-- The harness of the Lua tests. The runner starts `scarp build --trust FILE` once to list the tests of a file, and
-- then once for each, in an empty folder.
local check = {}

local wanted = os.getenv("SCARP_TEST") or ""

function check.test(name, body)
  if wanted == "" then
    print(name)
  elseif wanted == name then
    body()
  end
end

local function fail(format, ...) error(format:format(...), 3) end

function check.equal(got, expected)
  if got ~= expected then fail("expected %s, got %s", expected, got) end
end

function check.near(got, expected, tolerance)
  local close = math.abs(got - expected) <= tolerance
  if not close then fail("expected %s within %s, got %s", expected, tolerance, got) end
end

function check.between(got, low, high)
  if not (got >= low and got <= high) then fail("expected %s to %s, got %s", low, high, got) end
end

-- The body must raise an error that contains `text`.
function check.fails(text, body, ...)
  local ok, message = pcall(body, ...)
  if ok then fail("expected an error with %q, got none", text) end
  if not tostring(message):find(text, 1, true) then fail("expected an error with %q, got %q", text, message) end
end

-- Every sample must be near the same one of another map, or near expected(col, row).
function check.samples(map, expected, tolerance)
  local cols, rows = map:size()
  for row = 0, rows - 1 do
    for col = 0, cols - 1 do
      local want = type(expected) == "function" and expected(col, row) or expected:get(col, row)
      local close = math.abs(map:get(col, row) - want) <= (tolerance or 0)
      if not close then fail("at (%d, %d): expected %s, got %s", col, row, want, map:get(col, row)) end
    end
  end
end

-- A lopsided, bumpy map, in which a flip, a swap or a shift shows. It takes the arguments of scarp.new.
function check.bumpy(...)
  local flat = scarp.new(...)
  return flat:edit(function(cells)
    local cols, rows = cells:size()
    for row = 0, rows - 1 do
      for col = 0, cols - 1 do
        cells:set(col, row, 3 * math.sin(col * 0.7 + row * row * 0.13) + col * 0.31 - row * 0.17)
      end
    end
  end)
end

return check
