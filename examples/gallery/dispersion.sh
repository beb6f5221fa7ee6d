#!/bin/sh
# Figures 4.1 to 4.10: the modes of a pair on GaAs, at three spacings.
sdastrip solve w=0.6mm,0.6mm h=0.6mm er=12.2 --sweep s=0.6mm,1.8mm,5mm \
  --freq 0:125GHz:126 "$@"
