# Scheiterer et al., "Synchronization Performance of the Precision Time Protocol in the Face of Slave Clock Frequency
# Drift", 2008, Table I and figure 3. The other four scenarios extend this one.
# The paper's error is master minus estimate, so it has the opposite sign to TE.
extends: iec60802
description: 49 transparent clocks, of which the first is heated (Scheiterer et al. 2008)
hops: 49
duration: 60s
settle: 19s
syncInterval: 32ms
pdelayInterval: 8s
residence: { uniform: [5ms, 15ms] }
turnaround: 10ms # the paper gives none
linkDelay: 100ns
timestampGranularity: 10ns # the paper's clocks tick at 100 MHz
timestampError: 0ns
oscillator: ideal
profile: default
relay: transparent
# Every 7th Sync is the first to span the paper's 200 ms.
rateRatio: { method: successive-syncs, window: 7, jumping: true, average: 7 }
driftTracking: false
pdelayRate: { timestamps: request }
linkDelayFilter: { type: sliding, window: 8 }
# Residence times vary so much that gaps between Syncs pass three intervals at the far end.
syncReceiptTimeout: 10
nodes:
  1:
    oscillator: { type: heating, at: 20s, for: 20s, rate: 3K/s, sensitivity: 1ppm/K }
