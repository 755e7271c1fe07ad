# The boundary clocks and the Delay_Req exchange that Garner 2006 reviews.
# Each clock filters the time before it passes it on, so the servos' gain peaking multiplies along the chain.
extends: iec60802
description: 7 hops of boundary clocks, with the end-to-end delay mechanism (IEEE 1588)
hops: 7
oscillator: { type: constant, offset: { uniform: [-100ppm, 100ppm] } }
profile: default
delayMechanism: e2e
relay: boundary
rateRatio: { method: successive-syncs, window: 8 }
driftTracking: false
