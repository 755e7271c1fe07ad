// Preloaded into a process, this gives it the clocks of another host: CLOCK_SKEW="offset in seconds,drift in ppm".
const [offsetS, driftPpm] = process.env.CLOCK_SKEW.split(',').map(Number);
const trueNow = performance.now.bind(performance);
const trueDate = Date.now;
const trueBigint = process.hrtime.bigint;
const skewMs = () => offsetS * 1000 + trueNow() * driftPpm * 1e-6;

performance.now = () => trueNow() + skewMs();
Date.now = () => Math.round(trueDate() - skewMs());
process.hrtime.bigint = () => trueBigint() + BigInt(Math.round(skewMs() * 1e6));
