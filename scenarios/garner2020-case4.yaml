# Garner 2020, case 4.
extends: garner2020-case1
description: Sinusoidal clocks, rate from successive Syncs, 1 ms residence (Garner 2020)
syncInterval: 31.25ms
pdelayInterval: 1s
turnaround: 10ms
rateRatio: { method: successive-syncs, window: 7, median: 7 }
