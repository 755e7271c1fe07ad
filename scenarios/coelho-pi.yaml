# Coelho, Obradovic and Steindl, "A proved model for the synchronization of a ClockSlave", version 3.
# It gives no network, gains or tick. The network is that of iec60802, the gains match its 1 Hz filter, and the tick
# is that of its 125 MHz timestamp clock.
extends: iec60802
description: A PI controller that adds or skips ticks, and a ClockTarget (Coelho et al.)
rateRatio: { method: successive-syncs, minSpan: 200ms, maxOffset: 250ppm, median: 7 }
driftTracking: false
servo: { type: ticks, tick: 8ns }
clockTarget: { recouple: always, oscillator: shared }
