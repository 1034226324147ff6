#!/usr/bin/env bash
# Lints all Python and R, and checks the types of the Python client.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${PYTHON:-python3}

git ls-files -z '*.py' | xargs -0 "$python" -m flake8
(cd clients/python && "$python" -m mypy specstat)
# The scripts that run the peers are laid out as tables, with a case a line.
git ls-files -z '*.R' | xargs -0 Rscript -e '
  rules <- lintr::linters_with_defaults(lintr::line_length_linter(130), object_usage_linter = NULL, cyclocomp_linter = NULL)
  layout <- c("line_length_linter", "brace_linter", "object_name_linter")
  rules_for <- function(file) rules[!(grepl("^(bench|test/reference)/", file) & names(rules) %in% layout)]
  found <- unlist(lapply(commandArgs(TRUE), function(file) lintr::lint(file, rules_for(file))), recursive = FALSE)
  for (one in found) print(one)
  quit(status = length(found) > 0)'
