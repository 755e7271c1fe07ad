# Garner 2020, case 6.
extends: garner2020-case4
description: Sinusoidal clocks, rate from successive Syncs, 10 ms residence (Garner 2020)
residence: 10ms
