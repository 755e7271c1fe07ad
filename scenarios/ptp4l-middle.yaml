# Node 2 is the installed ptp4l, as a gPTP boundary clock with its default gains. The crystals are at rest, and every
# clock keeps within about 30 ns. ptp4l's servo lags a crystal that drifts, and passes that error on: with
# `--set oscillator.type=temperature-cycle`, our node 1 keeps within 0.2 µs, and nodes 2 to 4 miss the limit at 1.3 to
# 1.5 µs. Its gains go in nodes.2.stack.options.
extends: iec60802
description: 4 hops of our gPTP nodes, with a real ptp4l as node 2 (needs linuxptp)
hops: 4
settle: 60s
limits: { clock: 1us }
oscillator: { type: constant, offset: { uniform: [-50ppm, 50ppm] } }
nodes:
  2: { stack: ptp4l }
