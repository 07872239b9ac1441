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
description="$premake ${CC:-} $(cksum <premake5.lua)"
if [ "$description" != "$(cat build/description 2>/dev/null)" ]; then rm -rf build/objects; fi
echo "$description" >build/description
find engine bindings tests -name '*.c' | LC_ALL=C sort >build/sources.new
if [ -f build/sources ] && LC_ALL=C comm -23 build/sources build/sources.new | grep -q .; then
  find build -name '*.a' -delete
fi
mv build/sources.new build/sources

$premake --file=premake5.lua gmake >build/premake.log || { cat build/premake.log >&2; exit 1; }

[ "$configuration" != fuzz ] || CC=clang
MAKEFLAGS='' exec make -C build --no-print-directory -j "$(nproc)" config="$configuration" ${CC:+CC="$CC"} "$@"
