#!/bin/sh
# Figures 4.27 to 4.30: one strip on GaAs, with more and more of it replaced by alumina on top.
sdastrip solve w=0.6mm h=0.1mm,0.5mm er=9.7,12.2 --sweep h1=0,0.1mm,0.25mm,0.5mm --against h2 \
  --freq 0:100GHz:101 "$@"
