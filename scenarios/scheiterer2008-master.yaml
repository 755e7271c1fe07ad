# Scheiterer et al. 2008, figure 6.
extends: scheiterer2008-first
description: 49 transparent clocks, behind a heated grandmaster (Scheiterer et al. 2008)
nodes:
  0:
    oscillator: { type: heating, at: 20s, for: 20s, rate: 3K/s, sensitivity: 1ppm/K }
  1: null
