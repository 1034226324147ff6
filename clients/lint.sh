#!/usr/bin/env bash
# Lints all Python and R, and checks the types of the Python client.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${PYTHON:-python3}

git ls-files -z '*.py' | xargs -0 "$python" -m flake8
(cd clients/python && "$python" -m mypy specstat)
git ls-files -z '*.R' | xargs -0 Rscript -e '
  options(lintr.linter_file = normalizePath(".lintr"))
  found <- unlist(lapply(commandArgs(TRUE), lintr::lint), recursive = FALSE)
  for (one in found) print(one)
  quit(status = length(found) > 0)'
