// The baseline that a user would otherwise build: 101 ptp4l processes, 99 of them transparent clocks.
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, createNamespace } from '../test/support/netns.ts';
import { startPtp4l } from '../test/support/ptp4l.ts';
import { coresOver, pssMb } from './processes.ts';

const HOPS = 100;
const SETTINGS = {
  network_transport: 'L2',
  delay_mechanism: 'P2P',
  logSyncInterval: -3,
  logMinPdelayReqInterval: -3,
  // Together these log an offset each second.
  freq_est_interval: 0,
  summary_interval: -3,
};

export async function measurePtp4l(seconds: number) {
  const namespaces: Awaited<ReturnType<typeof createNamespace>>[] = [];
  try {
    for (let node = 0; node <= HOPS; node++) {
      namespaces.push(await createNamespace());
      if (node === 0) continue;
      await connect(
        { namespace: namespaces[node - 1], interface: 'next0' },
        { namespace: namespaces[node], interface: 'prev0' },
      );
    }
    const clocks = namespaces.map((namespace, node) => {
      if (node === 0) return startPtp4l(namespace, ['next0'], { ...SETTINGS, priority1: 1 });
      if (node === HOPS) return startPtp4l(namespace, ['prev0'], { ...SETTINGS, slaveOnly: 1 });
      return startPtp4l(namespace, ['prev0', 'next0'], { ...SETTINGS, clock_type: 'P2P_TC', priority1: 255 });
    });
    const farEnd = clocks[HOPS] as ReturnType<typeof startPtp4l>;
    for (let waitedS = 0; farEnd.offsetsNs().length < 5; waitedS++) {
      if (waitedS === 90) throw new Error(`no Sync reached the last ptp4l:\n${farEnd.log()}`);
      await sleep(1000);
    }
    const pids = clocks.map(({ pid }) => pid);
    const earlier = farEnd.offsetsNs().length;
    const cores = await coresOver(pids, seconds);
    return { cores, pssMb: await pssMb(pids), offsetsNs: farEnd.offsetsNs().slice(earlier) as number[] };
  } finally {
    for (const namespace of namespaces) await namespace.remove();
  }
}
