# Scheiterer et al. 2008, figure 5.
extends: scheiterer2008-first
description: 49 transparent clocks, all heated alike (Scheiterer et al. 2008)
oscillator: { type: heating, at: 20s, for: 20s, rate: 3K/s, sensitivity: 1ppm/K }
nodes:
  0: { oscillator: ideal }
  1: null
