# Five devices for `ptpemu characterize --node '*'`, which measures each alone. Their crystals and timestamps are alike.
extends: iec60802
description: our four servos and ptp4l, each in a boundary clock (needs linuxptp)
# Node 6 gives ptp4l a second port.
hops: 6
relay: boundary
oscillator: { type: temperature-cycle, position: 0s }
nodes:
  1: { name: pi, servo: { type: pi } }
  2: { name: feed-forward, servo: { type: feed-forward } }
  3: { name: linreg, servo: { type: linreg } }
  4: { name: kalman, servo: { type: kalman } }
  5: { name: ptp4l, stack: { type: ptp4l, config: gPTP.cfg } }
