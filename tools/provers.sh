#!/usr/bin/env bash
# Check the proofs on Coq 8.20 and on Rocq 9, each in a Debian system of its own. On each of them
# this runs the audit, the example proofs and the exported project.
#
# Usage, as root: provers.sh NAWROTZKI [FOLDER [MIRROR]]
#
# NAWROTZKI is the command to run. The systems are installed from MIRROR, and stay in FOLDER.
# Set SUITES=trixie or SUITES=forky to use only one of them, and JOBS for the number of processes.
set -euo pipefail
nawrotzki=$1
folder=$(realpath -m "${2:-${XDG_CACHE_HOME:-$HOME/.cache}/nawrotzki-provers}")
examples=("$(dirname "$0")"/../examples/conjectures/{true,kernels}.py)
mirror=${3:-}
jobs=${JOBS:-2}
mapfile -t claims < <("$nawrotzki" audit --methods coq --list | awk 'NR > 1 { print $1 }')
# debootstrap follows no virtual package, so the last three are named.
packages=coq,libcoq-stdlib,make,libstdlib-ocaml-dev,libzarith-ocaml,libcoq-core-ocaml

# The first argument is a Debian suite. The others are its programs that the audit may call.
check() {
  local suite=$1 root=$folder/$1 bin=$folder/$1-bin project
  shift
  [[ ${SUITES:-$suite} == *$suite* ]] || return 0
  if [ ! -d "$bin" ]; then
    mkdir -p "$root"
    debootstrap --variant=minbase --include=$packages "$suite" "$root" "$mirror" sid
    mkdir "$bin"
  fi
  # Each program gets a script that runs it inside the system, in the same working folder.
  for program in "$@"; do
    # shellcheck disable=SC2016
    printf '#!/bin/sh\nroot=${0%%-bin/*}\nexec chroot "$root" env -C "${PWD#"$root"}" TMPDIR=/tmp /usr/bin/%s "$@"\n' \
      "$program" >"$bin/$program"
    chmod +x "$bin/$program"
  done
  PATH=$bin:$PATH TMPDIR=$root/tmp "$nawrotzki" audit --methods coq --no-cache --jobs "$jobs" \
    "${claims[@]}" "${examples[@]}"
  project=$(mktemp -d -p "$root/tmp")
  "$nawrotzki" audit --export "$project"
  chroot "$root" make -j "$jobs" -C "${project#"$root"}" check
  rm -r "$project"
}

check trixie coqc coqdep
check forky rocq
