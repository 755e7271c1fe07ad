# Noise generation of one boundary clock or time slave clock, at constant temperature.
name: G.8273.2 class D mask
source: Calnex Solutions, "ITU-T G.8273.2 (T-BC and T-TSC) One-Page Summary", of the edition of October 2020 with its amendments of 2022
limits:
  - { measure: maxAbs, lowPass: 0.1Hz, limit: 5ns, over: 1000s }
