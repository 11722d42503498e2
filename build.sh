#!/bin/sh
# The one entry for building, testing, benchmarking and packaging: ./build.sh --help
set -eu
cd "$(dirname "$0")"
if ! command -v go >/dev/null; then
  echo "build.sh needs Go 1.26 or later, which is not on the PATH: get it from https://go.dev/dl/" >&2
  exit 1
fi
exec go run ./internal/build "$@"
