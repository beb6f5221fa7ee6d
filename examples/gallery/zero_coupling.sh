#!/bin/sh
# Figures 4.42 to 4.48: how much duroid under alumina equalises the speeds.
sdastrip design zero-coupling w=0.6mm,0.6mm h=0.3mm,0.3mm er=9.7,2.2 --vary h2 --against h1 \
  --sweep s=0.6mm,1.2mm,1.5mm --freq 0:40GHz:41 "$@"
