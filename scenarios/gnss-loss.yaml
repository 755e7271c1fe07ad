# The nodes of iec60802 in a chain. They all follow their grandmaster as it drifts, so only the measure absolute shows it.
# For a backup that takes over, give the last node the same timeSource and clockClass.
extends: iec60802
description: A chain of 20 nodes whose grandmaster loses its GNSS from 20 s to 50 s, and holds over on a TCXO
hops: 19
roles: elected
duration: 60s
nodes:
  0: { timeSource: {}, clockClass: 6, oscillator: tcxo }
faults:
  - { at: 20s, for: 30s, type: source-loss, node: 0 }
