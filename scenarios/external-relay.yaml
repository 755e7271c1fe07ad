# For an outside relay in the middle of the chain. Extend this, and add to externalPorts a transmitter on one node and a
# receiver on the next: see docs/guide/11-connect-a-stack.md.
# The nodes behind it get the scatter of software timestamps, so the chain is tuned as in external-grandmaster.
extends: external-receiver
description: 10 relays, tuned for an outside relay between two of them
hops: 10
syncThreshold: 1ms
syncReceiptTimeout: 12
servo:
  gains: { kpKo: 0.8, kiKo: 0.16 }
  stepThreshold: 5ms
# A transparent clock passes on the rate and the egress time of the node before it as if they were its own, so the rate
# is taken from the time that the Syncs carry.
rateRatio: { method: successive-syncs, window: 64, minSpan: 2s, median: 5 }
