#!/bin/sh
# Copies the manual into a folder, with the license and all else that its pages link to.
# usage: copy_manual.sh FOLDER
set -eu
mkdir -p "$1"
folder=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
linked=$(grep -ohE '\]\(\.\./[^)#]+' docs/*.md | cut -d / -f 2-)
# shellcheck disable=SC2086 # The list is split into words on purpose.
find README.md LICENSE docs $linked -type f -exec install -D -m 644 {} "$folder/{}" \;
