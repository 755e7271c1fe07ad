# Garner, "New Simulation Results for Time Error Performance for Transport over an IEC/IEEE 60802 Network Based on
# Updated Assumptions", 2020. The other cases extend this one.
# For a grandmaster that drifts as the other nodes do: --set nodes.0.oscillator=null
extends: iec60802
description: Sinusoidal clocks, NRR from Pdelay, 1 ms residence (Garner 2020)
hops: 99
duration: 1050s
settle: 50s
syncInterval: 125ms
pdelayInterval: 31.25ms
residence: 1ms
turnaround: 1ms
timestampGranularity: 2ns
timestampError: { choice: [-8ns, 8ns] }
oscillator: { type: sinusoid, amplitude: { uniform: [45ppm, 50ppm] }, maxDrift: 3ppm/s }
rateRatio: { method: pdelay-nrr }
driftTracking: false
linkDelayFilter: { type: sliding, window: 16 }
# The filter as it was run (5.089 Hz). The paper's KpKo of 11 contradicts its damping ratio at this KiKo.
endpointFilter: { kpKo: 21.53, kiKo: 249 }
nodes:
  0: { oscillator: ideal }
