// `refreshChainDashboard` as a process, for a Prometheus in another network namespace. It takes the URL, runs until its
// input ends, and prints the milliseconds of each refresh as JSON.
import { refreshChainDashboard } from './dashboard-refresh.ts';

const stop = new AbortController();
process.stdin.once('end', () => stop.abort()).resume();
console.log(JSON.stringify(await refreshChainDashboard(process.argv[2] as string, stop.signal)));
