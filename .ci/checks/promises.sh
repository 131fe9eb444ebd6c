#!/usr/bin/env bash
# What was written against the release, and what it stored, must still work.
# Needs a clone that has the released commit.
# shellcheck source=.ci/lib.sh
source .ci/lib.sh

released=0d50280
apidiff_version=v0.0.0-20261121134650-e1094eeca1b5
tools=${XDG_CACHE_HOME:-$HOME/.cache}/tcsig-ci/apidiff-$apidiff_version
[ -x "$tools/apidiff" ] || GOBIN=$tools go install "golang.org/x/exp/cmd/apidiff@$apidiff_version"

mkdir "$work/released"
git archive "$released" | tar -x -C "$work/released"

for package in model signing history; do
  (cd "$work/released" && "$tools/apidiff" -w "$work/$package.api" "./$package")
  breaks=$("$tools/apidiff" -incompatible "$work/$package.api" "./$package")
  if [ -n "$breaks" ]; then
    printf 'package %s breaks programs written against %s:\n%s\n' "$package" "$released" "$breaks" >&2
    exit 1
  fi
done

(cd "$work/released" && CGO_ENABLED=0 go build -buildvcs=false -o "$work/tcsig" .)
TCSIG_RELEASED=$work/tcsig go test -count=1 ./internal/e2e/promises
