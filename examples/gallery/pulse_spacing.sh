#!/bin/sh
# Figures 4.19 to 4.26: the same after 100 mm, at wider spacings.
sdastrip pulse w=0.6mm,0.6mm h=0.6mm er=12.2 length=100mm --gaussian 30ps \
  --sweep s=1.8mm,5mm "$@"
