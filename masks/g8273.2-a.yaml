# Noise generation of one boundary clock or time slave clock, at constant temperature.
# The source gives no shortest interval. The curves are judged from that of the samples.
name: G.8273.2 class A mask
source: Calnex Solutions, "ITU-T G.8273.2 (T-BC and T-TSC) One-Page Summary", of the edition of October 2020 with its amendments of 2022
limits:
  - { measure: maxAbs, limit: 100ns, over: 1000s }
  - { measure: mean, limit: 50ns, over: 1000s }
  - { measure: mtie, lowPass: 0.1Hz, ranges: [{ to: 1000s, limit: 40ns }] }
  - { measure: tdev, lowPass: 0.1Hz, ranges: [{ to: 1000s, limit: 4ns }] }
  - { measure: peakToPeak, highPass: 0.1Hz, limit: 70ns, over: 1000s }
