#!/usr/bin/env bash
# A short check on Python 3.14, which evaluates annotations later than the versions before it.
# The interpreter comes from the PATH, or else from conda-forge if micromamba is installed.
set -euo pipefail
cd "$(dirname "$0")/.."

if python3.14 --version >/dev/null 2>&1; then
  python=python3.14
elif command -v micromamba >/dev/null; then
  python=$PWD/build/python314/bin/python3.14
  if [ ! -x "$python" ]; then
    micromamba create --quiet --yes --prefix "$PWD/build/python314" --channel conda-forge python=3.14
  fi
else
  echo "The check on Python 3.14 was skipped: neither python3.14 nor micromamba is installed."
  exit 0
fi

venv=build/venv314
make PYTHON="$python" VENV=$venv $venv/.dev demo
$venv/bin/pytest -q -n 2 proofs_tests/tests/core proofs_tests/tests/oracle/test_decorator.py
$venv/bin/nawrotzki audit theorem-2 examples/conjectures/true.py
