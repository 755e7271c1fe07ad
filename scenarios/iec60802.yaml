# McCall, "60802 Time Sync - Monte Carlo and Time Series Simulation Configuration Including NRR and RR Drift Tracking &
# Error Compensation", version 3, 2023. Every default is this model's: `ptpemu scenarios iec60802` prints them.
# The paper gives no link delay, link delay filter or endpoint filter. These are 500 ns, a running mean, and 1 Hz.
description: 100 hops of temperature-cycled crystals, with drift tracking (McCall 2023)
