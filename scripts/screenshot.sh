#!/usr/bin/env bash
# Makes docs/inspector.png from a real run of the demo. Needs rsvg-convert and the
# fonts DejaVu Sans Mono and Noto Sans Mono CJK.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/" . ./internal/tools/screenshot

# Change Limit from 1 to 10, then send.
HOME=$work TZ=Asia/Shanghai "$work/screenshot" -size 160x31 \
  'await:Response' 'keys:G\r\x1b[B\x05\x1b[D0' 'keys:\x1b' 'keys:\x12' 'await:200 OK' \
  "save:$work/screen.svg" -- "$work/tcsig" demo
rsvg-convert "$work/screen.svg" -o docs/inspector.png
