# The budget at reference point C, the output of a network with full timing support.
# The source gives neither a measurement filter nor the limits on dTE, so this is only a part of the recommendation.
name: G.8271.1 limit on max abs TE at point C
source: Calnex Solutions, "ITU-T G.8271.1 (Network Limits - FTS) One-Page Summary", of the edition of May 2025
limits:
  - { measure: maxAbs, limit: 1100ns }
