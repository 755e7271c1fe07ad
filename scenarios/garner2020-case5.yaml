# Garner 2020, case 5.
extends: garner2020-case4
description: Sinusoidal clocks, rate from successive Syncs, 4 ms residence (Garner 2020)
residence: 4ms
