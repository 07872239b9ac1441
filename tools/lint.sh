#!/bin/sh
# Checks format, lint, types and layering, of the given files or of all.
# usage: lint.sh [FILE]...
set -eu
cd "$(dirname "$0")/.."
if [ $# -gt 0 ]; then all=$(printf '%s\n' "$@"); else all=$(git ls-files --cached --others --exclude-standard); fi
status=0

# check PATTERN FILES_PER_CALL COMMAND...
check() {
  pattern=$1 batch=$2
  shift 2
  echo "$all" | grep -E "$pattern" | xargs -r -P "$(nproc)" -n "$batch" "$@" || status=1
}

flags=$(sed 's|\.\./||; s|^-I\.\.$|-I.|' build/compile_flags.txt)

check '\.[ch]$' 100 clang-format --dry-run --Werror
check '\.lua$' 100 luacheck --quiet
check '\.sh$|^\.ci/run$|\.bash$' 100 shellcheck
check '\.py$' 100 "${PYTHON:-/usr/bin/python3}" -m flake8
# shellcheck disable=SC2086 # The flags are split into words on purpose.
check '\.c$' 16 gcc -fsyntax-only -Werror $flags
# shellcheck disable=SC2086
check '\.c$' 16 clang -fsyntax-only -Werror $flags
# shellcheck disable=SC2016 # The inner shell expands these.
check '\.c$' 4 sh -c 'flags=$0; exec clang-tidy --quiet "$@" -- $flags 2>/dev/null' "$flags"
tools/layering.sh || status=1
exit $status
