#!/bin/sh
# Packs the built scarp.exe with the manual, the mod header and the licenses, and prints the zip's path.
set -eu
cd "$(dirname "$0")/../.."
version=$(grep -rh 'define SCARP_VERSION' engine bindings | cut -d '"' -f 2)
name=scarp-$version-windows
stage=build/windows/$name
rm -rf "$stage" "$stage.zip"
mkdir -p "$stage/include" "$stage/licenses"

cp build/windows/scarp.exe "$stage"
tools/copy_manual.sh "$stage"
cp bindings/include/scarp_mod.h "$stage/include"
cp build/libraries/windows/licenses/*.txt "$stage/licenses"
for package in libz-mingw-w64-dev mingw-w64-common gcc-mingw-w64-base libstb-dev fonts-dejavu-core python3-glad \
  proj-data; do
  cp "/usr/share/doc/$package/copyright" "$stage/licenses/${package%-dev}.txt"
done

# Debian's files cite these by their path.
grep -ohE '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$stage"/licenses/* | sort -u | while read -r text; do
  [ ! -f "$text" ] || install -D -m 644 "$text" "$stage/licenses/common-licenses/${text##*/}.txt"
done

# Lua modules in C are linked to lua54.dll. This one has no code, and forwards each function to the Lua in scarp.exe.
{
  echo EXPORTS
  x86_64-w64-mingw32-objdump -p build/windows/scarp.exe | sed -nE 's/^\s*\[ *[0-9]+\] (lua\w+)$/\1 = "scarp.exe.\1"/p'
} >build/windows/lua54.def
x86_64-w64-mingw32-gcc-posix -shared -nostdlib -s -Wl,--entry=0,--no-insert-timestamp -o build/windows/lua54.dll \
  build/windows/lua54.def
cp build/windows/lua54.dll "$stage"

(cd build/windows && zip -qrX "$name.zip" "$name")
rm -r "$stage"
echo "$stage.zip"
