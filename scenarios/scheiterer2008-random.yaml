# Scheiterer et al. 2008, figure 7.
extends: scheiterer2008-first
description: 49 transparent clocks, each heated or cooled at random (Scheiterer et al. 2008)
oscillator: { type: heating, at: 20s, for: 20s, rate: { uniform: [-3K/s, 3K/s] }, sensitivity: 1ppm/K }
nodes:
  0: { oscillator: ideal }
  1: null
