#!/bin/sh
# Figures 4.11 to 4.18: a pulse on GaAs splits as it travels.
sdastrip pulse w=0.6mm,0.6mm s=0.6mm h=0.6mm er=12.2 --gaussian 30ps \
  --sweep length=50mm,100mm "$@"
