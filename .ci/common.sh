# Sourced by the scripts in this directory.

# Tools and builds that outlive a clone. It is safe to delete.
cache=${TYPICK_CI_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/typick-ci}
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)

# step TITLE: prints a heading with the time that this script has taken so far.
step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

missing=()
# need PACKAGE COMMAND...: the Debian package is missing if the command fails.
need() { "${@:2}" >/dev/null 2>&1 || missing+=("$1"); }

apt_as_root() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get --quiet "$@")
    if ((EUID == 0)); then "${command[@]}"; else sudo "${command[@]}"; fi
}

install_missing() {
    ((${#missing[@]})) || return 0
    apt_as_root update
    apt_as_root install --yes --no-install-recommends "${missing[@]}"
}
