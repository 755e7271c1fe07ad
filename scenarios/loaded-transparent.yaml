# The same network, but each switch adds the time that a message spent in it to the correctionField.
extends: loaded-unaware
description: 7 gigabit switches at 60% load that are end-to-end transparent clocks
relay: transparent
