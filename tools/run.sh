#!/bin/sh
# Opens a recipe in the window, or renders a picture of it where there is no display.
# usage: run.sh FOLDER_OF_SCARP RECIPE
set -eu
if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
  echo "Edit $2 and save it to see the land change. F1 lists the keys." >&2
  exec "$1/scarp" view "$2"
fi
picture="$PWD/$1/$(basename "$2" .lua).png"
"$1/scarp" shot "$2" --quiet -o "$picture"
echo "There is no display, so the land was rendered to $picture" >&2
