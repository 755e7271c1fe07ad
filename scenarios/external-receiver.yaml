# For an outside stack behind the chain. Extend this, and add externalPorts: see docs/guide/11-connect-a-stack.md.
# An ideal grandmaster keeps the host's time, so a stack that reads the host's clock should find an offset of zero.
extends: iec60802
description: 20 relays behind an ideal grandmaster, for an outside receiver to follow
hops: 20
nodes:
  # The default priority1 of IEEE 1588 is 128, and a stack that has it must find this grandmaster the better one.
  0: { oscillator: ideal, priority1: 100 }
