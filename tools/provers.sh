#!/usr/bin/env bash
# The audit, the tutorial and the exported project on Coq 8.20 and on Rocq 9, each in a Debian of
# its own. Usage, as root: provers.sh NAWROTZKI [FOLDER [MIRROR]]. The systems stay in FOLDER.
# SUITES=forky takes one of them, and JOBS sets the number of processes.
set -euo pipefail
nawrotzki=$1
folder=$(realpath -m "${2:-${XDG_CACHE_HOME:-$HOME/.cache}/nawrotzki-provers}")
tutorial=$(dirname "$0")/../examples/conjectures/true.py
mirror=${3:-}
jobs=${JOBS:-2}
mapfile -t claims < <("$nawrotzki" audit --methods coq --list | awk 'NR > 1 { print $1 }')
# debootstrap follows no virtual package, so the last three are named.
packages=coq,libcoq-stdlib,make,libstdlib-ocaml-dev,libzarith-ocaml,libcoq-core-ocaml

# A suite, and the programs of it that the audit is shown.
check() {
  local suite=$1 root=$folder/$1 bin=$folder/$1-bin project
  shift
  [[ ${SUITES:-$suite} == *$suite* ]] || return 0
  if [ ! -d "$bin" ]; then
    mkdir -p "$root"
    debootstrap --variant=minbase --include=$packages "$suite" "$root" "$mirror" sid
    mkdir "$bin"
  fi
  for program; do
    # shellcheck disable=SC2016
    printf '#!/bin/sh\nroot=${0%%-bin/*}\nexec chroot "$root" env -C "${PWD#"$root"}" TMPDIR=/tmp /usr/bin/%s "$@"\n' \
      "$program" >"$bin/$program"
    chmod +x "$bin/$program"
  done
  PATH=$bin:$PATH TMPDIR=$root/tmp "$nawrotzki" audit --methods coq --jobs "$jobs" "${claims[@]}" "$tutorial"
  project=$(mktemp -d -p "$root/tmp")
  "$nawrotzki" audit --export "$project"
  chroot "$root" make -j "$jobs" -C "${project#"$root"}" check
  rm -r "$project"
}

check trixie coqc coqdep
check forky rocq
