# Completion of scarp for bash.

# _scarp_options COMMAND
_scarp_options() {
  local runs="--seed --size --set --out --mods --profile"
  echo --threads --memory --timeout --trust --quiet --help --version
  case $1 in
    build) echo "$runs -o --for --range" ;;
    shot) echo "$runs -o --resolution --mode --seeds" ;;
    new) echo --mods --from ;;
    ops) echo --mods --json --markdown --luals ;;
    info) ;;
    *) echo "$runs --resolution --mode" ;;
  esac
}

_scarp() {
  local word=${COMP_WORDS[COMP_CWORD]} gallery="@GALLERY@" words='' paths=()
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --for) words="unity unreal godot terrain3d blender" ;;
    --mode) words="surface clay height slope map" ;;
    --from) words=$gallery ;;
    --seed | --seeds | --size | --set | --range | --threads | --memory | --timeout | --resolution) ;;
    --out | --mods | new) paths=(-d) ;;
    -o | info) paths=(-f) ;;
    ops) words=$("$1" ops --quiet 2>/dev/null | grep -oP '^  \K\w+|(scarp\.|map:|world:)\K\w+') ;;
    *) words=$gallery paths=(-f) ;;
  esac
  if [ "$COMP_CWORD" = 1 ]; then words="view build shot new ops info $gallery"; fi
  if [[ $word == -* ]]; then words=$(_scarp_options "${COMP_WORDS[1]}") paths=(); fi
  mapfile -t COMPREPLY < <(compgen "${paths[@]}" -W "$words" -- "$word")
}

complete -o filenames -F _scarp scarp
