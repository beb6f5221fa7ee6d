#!/bin/sh
# Figures 4.35 to 4.38: GaAs under a thin superstrate, an air gap and a cover.
sdastrip solve w=1mm,1mm s=2mm h=1mm er=12.2 h_above=0.3mm,1mm er_above=12.2,1 cover=true \
  --sweep h_above2=0.01mm:10mm:61:log --freq 100MHz "$@"
