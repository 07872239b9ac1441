#!/bin/sh
# Runs premake, then builds the named programs.
# usage: build.sh CONFIGURATION PROGRAM...
set -eu
cd "$(dirname "$0")/.."
configuration=$1
shift
mkdir -p build

if command -v premake5 >/dev/null; then premake=premake5; else premake=premake4; fi

# The generated makefiles notice neither a changed flag nor a deleted source file, so either starts afresh.
{ echo "$premake ${CC:-} $(cksum <premake5.lua)" && find engine bindings tests -name '*.c'; } >build/description.new
if [ ! -f build/description ] || grep -qvxFf build/description.new build/description; then
  rm -rf build/objects build/*.a build/*/*.a
fi
mv build/description.new build/description

$premake --file=premake5.lua gmake >build/premake.log || { cat build/premake.log >&2; exit 1; }

[ "$configuration" != fuzz ] || CC=clang
MAKEFLAGS='' exec make -C build --no-print-directory -j "$(nproc)" config="$configuration" ${CC:+CC="$CC"} "$@"
