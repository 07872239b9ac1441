#!/bin/sh
# Checks that includes run one way: host -> api -> engine -> core, with Lua above the engine and GL in render only.
set -eu
cd "${1:-$(dirname "$0")/..}"
status=0

# forbid RULE INCLUDE_PATTERN EXEMPT_PATH_PATTERN FOLDER...
forbid() {
  rule=$1 pattern=$2 exempt=$3
  shift 3
  if grep -rnE "^[[:space:]]*#[[:space:]]*include[[:space:]]*[<\"]($pattern)" "$@" | grep -vE "^($exempt)"; then
    echo "layering: $rule" >&2
    status=1
  fi
}

forbid "no Lua header in engine/" '([^>"]*/)?(lua|lauxlib|lualib|luaconf)\.h' '$' engine
forbid "no GL or GLFW outside engine/render/" '(GL|GLES[0-9]*|EGL|GLFW|glad)/' engine/render/ engine bindings
forbid "engine/ knows nothing of bindings/" bindings/ '$' engine
forbid "engine/core/ depends on no other folder" 'engine/(generate|filter|erode|analyze|formats|render)/' '$' engine/core
forbid "bindings/api/ knows nothing of bindings/host/" bindings/host/ '$' bindings/api
exit $status
