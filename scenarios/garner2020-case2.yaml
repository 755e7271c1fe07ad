# Garner 2020, case 2.
extends: garner2020-case1
description: Sinusoidal clocks, NRR from Pdelay, 4 ms residence (Garner 2020)
residence: 4ms
turnaround: 4ms
