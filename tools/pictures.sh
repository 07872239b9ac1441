#!/bin/sh
# Draws the pictures of the README and the manual into docs/pictures.
# usage: pictures.sh [NAME]...   where NAME is hero, on-foot, window, modes, a gallery recipe or tutorial-STAGE
# The default is all that the pages show.
set -eu
cd "$(dirname "$0")/.."
scarp=$PWD/build/scarp
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p docs/pictures

# shrink WIDTH NAME: turns $work/shot.png into a small JPEG. Drawing larger than it is shown makes it crisper.
shrink() {
  convert "$work/shot.png" -filter Lanczos -resize "$1" -strip -quality 85 -sampling-factor 4:2:0 -interlace JPEG \
    "docs/pictures/$2.jpg"
  echo "docs/pictures/$2.jpg: $(($(wc -c <"docs/pictures/$2.jpg") / 1024)) kB"
}

shot() { "$scarp" shot --quiet -o "$work/shot.png" "$@"; }

modes() {
  for mode in clay height slope map; do
    shot island --mode $mode --resolution 640x400
    mv "$work/shot.png" "$work/$mode.png"
  done
  (cd "$work" && montage clay.png height.png slope.png map.png -tile 2x2 -geometry +0+0 shot.png)
}

# valley_from CAMERA
valley_from() {
  { cat scripts/recipes/valley.lua && echo "scarp.camera{ $1 }"; } >"$work/valley.lua"
  shot "$work/valley.lua" --resolution 2400x1100
}

# tutorial NAME: draws the Lua example that stands last before that picture in the tutorial.
tutorial() {
  awk -v picture="pictures/$1.jpg" '
    /^```/ { inside = $0 == "```lua"; if (inside) code = ""; next }
    inside { code = code $0 "\n" }
    index($0, picture) { printf "%s", code }' docs/tutorial.md >"$work/tutorial.lua"
  shot "$work/tutorial.lua" --resolution 1400x700
}

draw() {
  case $1 in
    hero) valley_from 'position = { 200, 640, 1750 }, target = { 200, 300, -300 }, fov = 33' && shrink 1600 hero ;;
    on-foot)
      valley_from 'mode = "walk", position = { 655, 139, 359 }, target = { 594, 149, 278 }, fov = 42'
      shrink 1600 on-foot
      ;;
    window) PYTHONPATH=tests "${PYTHON:-/usr/bin/python3}" -B tools/window_picture.py "$work" && shrink 1280 window ;;
    modes) modes && shrink 1280 modes ;;
    tutorial-*) tutorial "$1" && shrink 800 "$1" ;;
    *) shot "$1" --resolution 1920x1080 && shrink 1120 "$1" ;;
  esac
}

# shellcheck disable=SC2046 # The names are split into words on purpose.
[ $# -gt 0 ] || set -- $(grep -ohE 'pictures/[a-z-]+\.jpg' README.md docs/*.md | sort -u | xargs basename -s .jpg)
for name; do draw "$name"; done
