# Garner, "Initial Description of Possible Use of Sync and FollowUp Messages with Peer-to-Peer Transparent Clocks in
# AVB", 2006.
# It gives the hops, the Sync interval and the Follow_Up processing time, and says that a Sync crosses the
# network in a few ms. The oscillators and the window are choices, and timestamps are those of iec60802.
extends: iec60802
description: 7 hops of transparent clocks that forward Sync ahead of its Follow_Up (Garner 2006)
hops: 7
syncInterval: 10ms
residence: { uniform: [100us, 500us] }
followUpProcessing: 10ms
oscillator: { type: constant, offset: { uniform: [-100ppm, 100ppm] } }
profile: default
relay: transparent
forwarding: forward
turnaroundIn: correction
rateRatio: { method: successive-syncs, window: 10, jumping: true }
driftTracking: false
