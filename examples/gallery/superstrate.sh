#!/bin/sh
# Figures 4.31 to 4.34: a superstrate of the right height gives both modes one speed.
sdastrip solve w=1mm,1mm s=2mm h=1mm er=9.7 er_above=9.7 --sweep h_above=0:4mm:81 \
  --freq 100MHz "$@"
