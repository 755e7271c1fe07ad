# A grandmaster and a receiver with seven switches between them. Each port is 60% busy with frames of 1518 bytes, so
# a message waits 9.2 us at each on average, and the switches tell nobody.
extends: iec60802
description: 7 gigabit switches at 60% load that know nothing of PTP
hops: 8
duration: 120s
settle: 30s
profile: default
delayMechanism: e2e
relay: unaware
residence: 2us
queue: { type: traffic, rate: 1Gbit/s, load: 60% }
oscillator: { type: constant, offset: { uniform: [-100ppm, 100ppm] } }
rateRatio: { method: successive-syncs, window: 64 }
driftTracking: false
# Delays scatter by tens of microseconds, which must not be taken for a change of the path or of the time.
linkDelayOutlier: off
rateJumpThreshold: 1ms
servo:
  gains: { kpKo: 0.8, kiKo: 0.16 }
  stepThreshold: 1ms
nodes:
  0: { relay: boundary }
  last: { relay: boundary }
