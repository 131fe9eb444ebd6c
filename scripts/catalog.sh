#!/usr/bin/env bash
# Regenerates the embedded catalogue. With --check, only compares it. Needs npm.
set -euo pipefail
cd "$(dirname "$0")/.."

package=tencentcloud-sdk-nodejs@4.1.313
data=internal/catalog/data
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$work" && npm pack --silent "$package" >/dev/null && tar -xzf ./*.tgz)
go run ./internal/tools/catalog "$work/package/tencentcloud/services" "$work/data"

if [ "${1:-}" = --check ]; then
  diff -r "$work/data" "$data"
  echo "the catalogue is what $package gives"
else
  rm -r "$data"
  cp -r "$work/data" "$data"
  chmod -R a+rX "$data"
fi
