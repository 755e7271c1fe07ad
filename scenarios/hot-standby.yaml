# Hot standby as in IEEE 802.1ASdm, on a ring of any size. Node 0 sends domain 0 to node 1, and the long way round from
# the last node down to node 2. Node 1 is the standby. It sends domain 1 to node 0, and from node 2 up to the last node.
# With hotStandby false, the same ring fails over by election.
extends: iec60802
description: A ring of 20 nodes with two domains on hot standby, whose primary grandmaster stops at 30 s
hops: 19
topology: ring
duration: 60s
hotStandby: true
faults:
  - { at: 30s, type: stop, node: 0 }
