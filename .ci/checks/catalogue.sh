#!/usr/bin/env bash
# The embedded catalogue is what its pinned sources give.
exec scripts/catalog.sh --check
