#!/usr/bin/env bash
# Writes the completions and the man page that a release ships into build/.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p build/completions
go build -o build/tcsig .
build/tcsig completion bash >build/completions/tcsig.bash
build/tcsig completion zsh >build/completions/_tcsig
build/tcsig completion fish >build/completions/tcsig.fish
build/tcsig completion powershell >build/completions/tcsig.ps1
build/tcsig man | gzip -9n >build/tcsig.1.gz
