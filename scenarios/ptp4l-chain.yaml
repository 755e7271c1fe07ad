# Every node is the installed ptp4l, as a gPTP boundary clock with its default gains, on a crystal at rest. Each steers
# its clock and serves that time, so the gain peaking of the servos multiplies the timestamp noise along the chain. The
# largest error is about 10 ns at hop 1 and 100 ns at hop 10. With `--hops 25 --settle 120s` it passes the limit near
# hop 20. The nodes lock one after another, in about 3 s each, so a longer chain needs a longer settle.
extends: iec60802
description: 10 hops of real ptp4l with default gains, the grandmaster too (needs linuxptp)
hops: 10
duration: 180s
settle: 60s
limits: { clock: 1us }
oscillator: { type: constant, offset: { uniform: [-50ppm, 50ppm] } }
stack: ptp4l
