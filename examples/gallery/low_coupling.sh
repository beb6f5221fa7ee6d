#!/bin/sh
# Figures 4.49 to 4.52: the low-coupling design keeps its pulse to itself.
sdastrip pulse w=0.6mm,0.6mm s=1.2mm h=0.38mm,0.22mm er=9.7,2.2 --gaussian 30ps \
  --sweep length=62.5mm,250mm "$@"
