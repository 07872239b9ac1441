#!/bin/sh
# Writes docs/operations.md from the declarations, without the mods of whoever runs it.
set -eu
cd "$(dirname "$0")/.."
XDG_DATA_HOME=/nonexistent build/scarp ops --markdown >build/operations.md
mv build/operations.md docs/operations.md
