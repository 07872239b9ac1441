-- The one description of the build. `make` runs it, and then the makefiles that it writes to build/.
if not workspace then dofile("tools/premake4.lua") end

---Runs a shell command and returns the words that it prints.
---@param command string
---@return string[]
local function words_from(command)
  local pipe, words = assert(io.popen(command)), {}
  for word in pipe:read("*a"):gmatch("%S+") do words[#words + 1] = word end
  pipe:close()
  return words
end

---@param command string
local function run(command)
  local status = os.execute(command)
  assert(status == true or status == 0, "failed: " .. command)
end

---The first of several names that pkg-config knows, since distributions name Lua differently.
---@param names string
---@return string
local function package_among(names)
  return words_from("for name in " .. names .. "; do pkg-config --exists $name && echo $name; done")[1] or names
end

---@param list string[]
---@param more string[]
local function append(list, more)
  for _, item in ipairs(more) do list[#list + 1] = item end
end

newoption({ trigger = "target", value = "NAME", description = "Cross-build for windows or arm64, in build/NAME" })
local target = _OPTIONS.target
local folder = target and "build/" .. target or "build"
local prefix = target and path.getabsolute("build/libraries/" .. target)

-- Same bytes everywhere: no fused multiply-add, and nothing that reorders arithmetic. The two math flags only drop
-- errno and floating-point traps, which would keep loops from vectorizing. Plain C11, with no feature macro and no
-- -pthread, hides what only POSIX has: the files of engine/platform/linux/ alone ask for more.
local compile_flags = {
  "-std=c11", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math",
  "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Wno-missing-field-initializers",
  "-Werror=implicit-function-declaration",
}
local libraries, link_flags = {}, {}

---Takes the libraries from the system, or from those that tools/cross/arm64_libraries.sh has unpacked.
local function describe_linux()
  local pkg_config = "pkg-config"
  if target then
    local own = prefix .. "/usr/lib/aarch64-linux-gnu"
    pkg_config = ("PKG_CONFIG_SYSROOT_DIR=%s PKG_CONFIG_LIBDIR=%s/pkgconfig:%s/usr/share/pkgconfig pkg-config")
      :format(prefix, own, prefix)
    append(compile_flags, { "-isystem" .. prefix .. "/usr/include" })
    append(compile_flags, { "-isystem" .. prefix .. "/usr/include/aarch64-linux-gnu" })
    append(link_flags, { "-L" .. own, "-Wl,-rpath-link," .. own })
  end
  -- For ARM64, gcc 12 crashes when it vectorizes a loop that gathers both a minimum and a maximum with these.
  if target == "arm64" or words_from("uname -m")[1] == "aarch64" then
    append(compile_flags, { "-fno-builtin-fmin", "-fno-builtin-fmax", "-fno-builtin-fminf", "-fno-builtin-fmaxf" })
  end
  local packages = package_among("lua5.4 lua-5.4 lua54 lua")
    .. " glfw3 egl libxxhash libpng libjpeg libtiff-4 OpenEXR libzip"
  append(libraries, { "deflate", "m", "dl" })
  for _, flag in ipairs(words_from(pkg_config .. " --libs-only-l " .. packages)) do
    append(libraries, { flag:sub(3) })
  end
  for _, flag in ipairs(words_from(pkg_config .. " --cflags-only-I " .. packages)) do
    append(compile_flags, { "-isystem" .. flag:sub(3) })
  end
  if not target then -- Only scarp-mpi needs it, and it may be missing.
    for _, flag in ipairs(words_from("pkg-config --silence-errors --cflags-only-I ompi-c")) do
      append(compile_flags, { "-isystem" .. flag:sub(3) })
    end
  end
  append(link_flags, { "-pthread", "-Wl,--as-needed" })
  append(link_flags, words_from(pkg_config .. " --libs-only-L " .. packages))

  -- engine/formats/io/lazy_library.c loads these at run time, by the versioned file name that the linker would record.
  for _, lazy in ipairs({ { "TIFF", "libtiff-4" }, { "ZIP", "libzip" } }) do
    local file = ("$(%s --variable=libdir %s)/lib%s.so"):format(pkg_config, lazy[2], lazy[1]:lower())
    local soname = words_from("objdump -p " .. file .. " | grep SONAME")[2]
    append(compile_flags, { ("-DSCARP_LIBRARY_%s=%s"):format(lazy[1], soname) })
  end
end

---Links in what tools/cross/windows_libraries.sh has built, so that scarp.exe needs only Windows' own DLLs.
local function describe_windows()
  append(compile_flags, {
    "-isystem" .. prefix .. "/include", "-D_WIN32_WINNT=0x0A00", "-DZIP_STATIC",
    "-includeengine/platform/windows/mingw_math.h",
    "-Wa,-muse-unaligned-vector-move", -- MinGW's gcc spills AVX registers to a stack that it has not aligned for them.
  })
  append(libraries, {
    "lua", "glfw3", "xxhash", "png", "OpenEXRCore", "zip", "tiff", "jpeg", "deflate", "zstd", "webp", "Lerc",
    "lzma", "bz2", "z", "stdc++", "gdi32", "winmm",
  })
  append(link_flags, { "-static", "-s", "-L" .. prefix .. "/lib", "-Wl,--stack,8388608,--no-insert-timestamp" })
  run("x86_64-w64-mingw32-windres -I assets/windows assets/windows/scarp.rc build/windows/resources.o")
  append(link_flags, { "resources.o" })
end

if target == "windows" then describe_windows() else describe_linux() end

if _ACTION then
  if not os.isfile("build/glad/src/gl.c") then
    run("glad --quiet --reproducible --api gl:core=3.3 --extensions '' --out-path build/glad c")
  end
  run("tools/epsg-table.sh build/epsg.tsv")
  run("tools/embed.sh build/embedded_files.c assets/shaders assets/heightmaps assets/templates scripts/lib"
    .. " scripts/recipes scripts/internal build/epsg.tsv fonts/DejaVuSans.ttf fonts/DejaVuSansMono.ttf")
  -- For clang-tidy, clangd and the type check.
  local file = assert(io.open(folder .. "/compile_flags.txt", "w"))
  file:write(table.concat(compile_flags, "\n"), "\n-I..\n-I../bindings/include\n-isystem../build/glad/include\n")
  file:close()
end

local sanitizers = {
  sanitize = "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all",
  race = "-fsanitize=thread",
  fuzz = "-fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize-recover=all",
}

workspace("scarp")
configurations({ "release", "debug", "sanitize", "race", "fuzz" })
location(folder)
language("C")
objdir(folder .. "/objects")
includedirs({ "." })
buildoptions(compile_flags)
buildoptions(target and { "-isystem../glad/include", "-Wa,-I.." } or { "-isystemglad/include" })
linkoptions(link_flags)

filter("configurations:release")
optimize("Speed")
symbols("On") -- Names for profilers; `make install` strips them.
buildoptions({ "-g1" })
targetdir(folder)

filter("configurations:debug")
symbols("On")
targetdir(folder .. "/debug")

for name, flags in pairs(sanitizers) do
  filter("configurations:" .. name)
  buildoptions({ "-O1", "-g1", "-fno-omit-frame-pointer", flags })
  linkoptions({ flags })
  targetdir(folder .. "/" .. name)
end

---@param name string
---@param sources string[]
local function library(name, sources)
  project(name)
  kind("StaticLib")
  files(sources)
end

---@param name string
---@param sources string[]
local function program(name, sources)
  project(name)
  kind("ConsoleApp")
  files(sources)
  links({ "bindings", "engine", "generated" })
  links(libraries)
  if target == "windows" then targetextension(".exe") end
end

library("generated", { "build/glad/src/gl.c", "build/embedded_files.c" })
buildoptions({ "-w" })

library("engine", { "engine/**.c" })
removefiles({ target == "windows" and "engine/platform/linux/*.c" or "engine/platform/windows/*.c" })

library("bindings", { "bindings/**.c" })
removefiles({ "bindings/program/*.c", "bindings/program/mpi/*.c" })

program("scarp", { "bindings/program/main.c", "bindings/program/alone.c" })

program("scarp-mpi", { "bindings/program/main.c", "bindings/program/mpi/*.c" })
linkoptions(words_from("pkg-config --silence-errors --libs-only-L ompi-c"))
links({ "mpi" })

program("unit_tests", { "tests/support/unit.c", "tests/**_test.c" })

for _, source in ipairs(os.matchfiles("tests/bench/*.c")) do
  program("bench_" .. path.getbasename(source), { source })
end

for _, source in ipairs(os.matchfiles("tests/fuzz/*.c")) do
  program("fuzz_" .. path.getbasename(source), { source })
  linkoptions({ "-fsanitize=fuzzer" })
end
