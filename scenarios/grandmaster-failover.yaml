# The nodes of iec60802 in a chain. The second grandmaster is at the far end, so the whole chain has to turn around.
extends: iec60802
description: A chain of 20 nodes whose grandmaster stops at 30 s, with a second one ready
hops: 19
roles: elected
duration: 60s
nodes:
  0: { priority1: 246 }
  last: { priority1: 247 }
faults:
  - { at: 30s, type: stop, node: 0 }
