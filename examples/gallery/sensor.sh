#!/bin/sh
# The example board of docs/board-tutorial.md. It is over the limit, which gives status 3.
sdastrip board scan "$(dirname "$0")/../sensor.kicad_pcb" --rise 200ps --limit 5% "$@" || test $? = 3
