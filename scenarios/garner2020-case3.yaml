# Garner 2020, case 3.
extends: garner2020-case1
description: Sinusoidal clocks, NRR from Pdelay, 10 ms residence (Garner 2020)
residence: 10ms
turnaround: 10ms
