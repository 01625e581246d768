# Sourced by the other scripts. Debian's FreeCAD is built for Debian's Python, not for the PATH's.
PYTHON=/usr/bin/python3
RUN_TIME=(python3 freecad python3-networkx python3-numpy)

# Install those of the named Debian packages that are missing, and say so on standard error.
install_missing() {
  if ! command -v apt-get >/dev/null; then
    echo "This script installs with apt. Elsewhere, see docs/installing.md." >&2
    exit 2
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]} (this can take a few minutes)." >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  local log
  if ! log=$({ "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } 2>&1); then
    printf '%s\nCould not install %s.\n' "$(tail -n 20 <<<"$log")" "${missing[*]}" >&2
    exit 2
  fi
}
