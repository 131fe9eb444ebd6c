#!/usr/bin/env bash
# Makes docs/inspector.png from a real run of the demo. Needs rsvg-convert and the
# fonts DejaVu Sans Mono and Noto Sans Mono CJK.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/" . ./internal/tools/screenshot

# List instances and start a reboot from one. Back in the list, change Limit to 10 and send.
HOME=$work TZ=Asia/Shanghai "$work/screenshot" -size 160x34 \
  'await:Response' 'keys:\x12' 'await:20 of' 'keys:u' 'await:Use InstanceId' 'keys:reboot\r' 'await:2 RebootInstances' \
  'keys:\x12' 'await:RebootInstances ✓' 'keys:1' 'await:▸1 Describe' \
  'keys:\x1b[<0;20;10M\x1b[<0;20;10m' 'await:line 2' 'keys:\x05\x1b[D\x7f\x7f10' 'await:"Limit": 10' 'keys:\x1b' 'keys:\x12' 'await:10 of' \
  "save:$work/screen.svg" -- "$work/tcsig" demo
rsvg-convert "$work/screen.svg" -o docs/inspector.png
