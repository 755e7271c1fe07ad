extends: iec60802
description: 10 hops of real ptp4l with default gains, the grandmaster too (needs linuxptp)
hops: 10
duration: 180s
settle: 60s
limits: { clock: 1us }
oscillator: { type: constant, offset: { uniform: [-50ppm, 50ppm] } }
stack: ptp4l
