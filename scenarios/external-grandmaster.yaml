# For an outside grandmaster in front of the chain. Extend this, and add externalPorts: see docs/guide/11-connect-a-stack.md.
# Node 0 then has the host's timestamps, and each Sync takes their error down the chain. They scatter by microseconds
# when the kernel takes them, and by about 100 us when the process has to, for which these settings allow.
extends: iec60802
description: 20 relays tuned to follow an outside grandmaster, through the host's timestamps
hops: 20
syncThreshold: 1ms
# Node 0 turns away the Syncs that the host stamped late, for up to 8 intervals.
syncReceiptTimeout: 12
servo:
  # Critically damped, with a time constant of 2.5 s.
  gains: { kpKo: 0.8, kiKo: 0.16 }
  stepThreshold: 5ms
nodes:
  # 100 us in 8 s is 12 ppm, which adds 6 us over the residence times of 100 relays.
  0: { rateRatio: { method: successive-syncs, window: 64, minSpan: 2s, median: 5 } }
