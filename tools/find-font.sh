#!/bin/sh
# Prints the path of an installed font file, and fails if there is none.
# usage: find-font.sh FILE_NAME
find /usr/share/fonts /usr/local/share/fonts -name "$1" 2>/dev/null | head -n 1 | grep .
