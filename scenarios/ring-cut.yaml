# The nodes of iec60802 in a ring. The cut is beside the grandmaster, so half of the ring has to turn around.
extends: iec60802
description: A ring of 20 nodes with elected roles, in which a link is cut at 30 s
hops: 19
topology: ring
duration: 60s
faults:
  - { at: 30s, type: cut, link: [0, 1] }
