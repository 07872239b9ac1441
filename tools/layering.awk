# The work of layering.sh. It reads layers.txt, and then the paths of all C files.
BEGIN {
  MOST_UNITS = 15
  STANDARD = "^(assert|complex|ctype|errno|float|inttypes|limits|math|setjmp|std[a-z]*|string)\\.h$"
  LIBRARY = "^(xxhash|libdeflate|png|jpeglib|jerror|tiffio|zip|openexr|stb/[a-z_]*)\\.h$"
  LUA = "(^|/)(lua|lauxlib|lualib|luaconf)\\.h$"
  OPENGL = "^(GL|GLES[0-9]*|EGL|GLFW|glad)/"
  SYSTEM_FOLDER = "^engine/platform/[a-z]+/"
  FEATURE_MACRO = "^[ \t]*#[ \t]*define[ \t]+_[A-Z_]*SOURCE"
  POSIX_ERROR = "errno *[=!]?= *E[A-Z]|E[A-Z]+ *[=!]= *errno"
  STANDARD_ERROR = "ERANGE|EDOM|EILSEQ"
}

function folder_of(path) { sub(/\/[^\/]*$/, "", path); return path }
function complain(place, rule) { print place ": " rule; failed = 1 }

function check_own(file, header,    from, to) {
  from = folder_of(file)
  to = folder_of(header)
  if (!(to in rank)) complain(file, "\"" header "\" is in no folder of layers.txt")
  else if (to != from && header ~ SYSTEM_FOLDER) complain(file, to " is private: include engine/platform instead")
  else if (to != from && rank[to] >= rank[from]) complain(file, from " may not include " to)
}

function check_foreign(file, header) {
  if (header ~ LUA) {
    if (file !~ /^bindings\//) complain(file, "no Lua header in engine/")
  } else if (header == "mpi.h") {
    if (file !~ /^bindings\/program\/mpi\//) complain(file, "no MPI outside bindings/program/mpi/")
  } else if (header ~ OPENGL) {
    if (file !~ /^engine\/render\/(gpu|gl|window)\//) complain(file, "no GL or GLFW outside render/gpu/, gl/ and window/")
  } else if (header !~ STANDARD && header !~ LIBRARY && file !~ SYSTEM_FOLDER) {
    complain(file, "<" header "> is a system header, which only engine/platform/SYSTEM/ may include")
  }
}

function check_portable(file, line) {
  if (line ~ FEATURE_MACRO) complain(file, "no feature macro outside engine/platform/SYSTEM/")
  if (line ~ POSIX_ERROR && line !~ STANDARD_ERROR) complain(file, "no POSIX error code outside engine/platform/SYSTEM/")
}

function check_file(file,    line, parts) {
  while ((getline line <file) > 0) {
    if (file !~ SYSTEM_FOLDER) check_portable(file, line)
    if (line !~ /^[ \t]*#[ \t]*include/) continue
    split(line, parts, /[<>"]/)
    if (line ~ /include[ \t]*"/) check_own(file, parts[2])
    else check_foreign(file, parts[2])
  }
  close(file)
}

NR == FNR {
  if (!/^#/) for (i = 1; i <= NF; i++) rank[$i] = FNR
  next
}

{
  folder = folder_of($0)
  unit = substr($0, 1, length($0) - 2)
  if (!(unit in seen) && ++units[folder] == MOST_UNITS + 1) complain(folder, "more than " MOST_UNITS " units")
  seen[unit] = 1
  if (folder in rank) check_file($0)
  else complain($0, "its folder is not in layers.txt")
}

END { exit failed }
