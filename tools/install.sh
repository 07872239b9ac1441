#!/bin/sh
# Installs the program, the mod header, the man page, completion and the manual; or with --remove, takes them away.
# usage: install.sh DESTDIR PREFIX [--remove]
set -eu
prefix=$2
root=$1$2
source=$(dirname "$0")/..
scarp=$source/${SCARP_BIN:-build}/scarp

if [ "${3:-}" = --remove ]; then
  rm -rf "$root/bin/scarp" "$root/include/scarp" "$root/share/doc/scarp" "$root/share/pkgconfig/scarp.pc" \
    "$root/share/man/man1/scarp.1" "$root/share/bash-completion/completions/scarp"
  exit
fi

# The man page's options are those of --help, so that they are written once.
VERSION=$("$scarp" --version | cut -d ' ' -f 2)
OPTIONS=$("$scarp" --help | sed -nE 's/^  (-[^ ]+( [^ ]+)?)  +(.*)/.TP\n.B \1\n\3./p' | sed 's/-/\\-/g')
GALLERY=$(for recipe in "$source"/scripts/recipes/*.lua; do basename "$recipe" .lua; done | xargs)
PREFIX=$prefix
export VERSION OPTIONS GALLERY PREFIX

# fill TEMPLATE TARGET: replaces each @NAME@ by that variable.
fill() {
  awk '{
    while (match($0, /@[A-Z]+@/)) {
      printf "%s%s", substr($0, 1, RSTART - 1), ENVIRON[substr($0, RSTART + 1, RLENGTH - 2)]
      $0 = substr($0, RSTART + RLENGTH)
    }
    print
  }' "$source/assets/install/$1" | install -D -m 644 /dev/stdin "$root/$2"
}

umask 022
install -D -s "$scarp" "$root/bin/scarp"
install -D -m 644 "$source/bindings/include/scarp_mod.h" "$root/include/scarp/scarp_mod.h"
fill scarp.pc share/pkgconfig/scarp.pc
fill scarp.1 share/man/man1/scarp.1
fill scarp.bash share/bash-completion/completions/scarp
"$source/tools/copy_manual.sh" "$root/share/doc/scarp"
echo "Installed $root/bin/scarp" >&2
