# Scheiterer et al. 2008, figure 4.
extends: scheiterer2008-first
description: 49 transparent clocks, of which the first two are heated (Scheiterer et al. 2008)
nodes:
  1: null
  1-2:
    oscillator: { type: heating, at: 20s, for: 20s, rate: 3K/s, sensitivity: 1ppm/K }
