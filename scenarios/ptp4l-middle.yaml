extends: iec60802
description: 4 hops of our gPTP nodes, with a real ptp4l as node 2 (needs linuxptp)
hops: 4
settle: 60s
limits: { clock: 1us }
oscillator: { type: constant, offset: { uniform: [-50ppm, 50ppm] } }
linkDelayFilter: { type: sliding, window: 128 }
nodes:
  2: { stack: ptp4l }
