# The network limits at reference point C, for class 4 applications in deployment case 1 (clause 7.3.1 and Table 7-1).
# The source is second-hand: another project's transcription. Check the recommendation before you claim conformance.
name: G.8271.1 mask at point C
source: Second-hand, from docs/TELECOM-TIMING.md of github.com/ashfordeOU/kshana, which transcribes G.8271.1 (2022) with Amendment 3 (May 2025)
limits:
  - { measure: maxAbs, lowPass: 0.1Hz, limit: 1100ns }
  - measure: mtie
    lowPass: 0.1Hz
    ranges:
      - { from: 1.3s, to: 2.4s, limit: 100ns, plus: 75ns }
      - { to: 275s, limit: 277ns, plus: 1.1ns }
      - { to: 10000s, limit: 580ns }
