# Garner 2006: the proposal, in which no more than one Sync awaits its Follow_Up.
extends: garner2006-forward
description: 7 hops of transparent clocks that hold Sync for its Follow_Up (Garner 2006)
forwarding: hold
