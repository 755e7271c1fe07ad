import type { NetworkInfo, RunStatus } from '../monitor/api-types.ts';
import { formatNs, formatSeconds } from '../monitor/format.ts';
import { find, setText } from './dom.ts';
import { stateName } from './marks.ts';
import type { Store } from './store.ts';

const HIGH_LAG_S = 1;

function setTile(name: string, value: string, note: string, bad = false): void {
  find(`#tile-${name}`).classList.toggle('bad', bad);
  setText(find(`#tile-${name} .value`), value);
  setText(find(`#tile-${name} .note`), note);
}

function showSync(store: Store, { nodes, nodesInSync, followers }: RunStatus): void {
  const counts = new Map<string, number>();
  for (const { state } of nodes) {
    if (state !== 'in-sync' && state !== 'grandmaster')
      counts.set(stateName(state), 1 + (counts.get(stateName(state)) ?? 0));
  }
  const [first, ...others] = nodes.filter(({ state }) => state === 'grandmaster');
  const source =
    others.length > 0 ? `${others.length + 1} grandmasters` : first && `Grandmaster: ${store.nameOf(first.node)}`;
  const heldNs = nodes.flatMap(({ state, clockErrorNs }) =>
    state === 'holdover' && clockErrorNs ? [Math.abs(clockErrorNs)] : [],
  );
  const held = heldNs.length > 0 && `clocks off by up to ${formatNs(Math.max(...heldNs))}`;
  const troubles = [...[...counts].map(([state, count]) => `${count} ${state}`), held, others.length > 0 && source];
  const note = troubles.filter(Boolean).join(' · ') || source || '';
  setTile('sync', `${nodesInSync} / ${followers}`, note, nodesInSync < followers);
}

function showErrors(store: Store, { limitNs, peakWindowS }: NetworkInfo, { worstTe, nodes }: RunStatus): void {
  const over = worstTe !== undefined && worstTe.absNs > limitNs;
  const verdict = `${over ? 'OVER the limit of' : 'limit'} ${formatNs(limitNs)}`;
  setTile(
    'te',
    formatNs(worstTe?.absNs),
    worstTe ? `${store.nameOf(worstTe.node)}, last ${peakWindowS} s · ${verdict}` : '',
    over,
  );
  const [farthest] = nodes.filter(({ sdNs }) => sdNs !== undefined).sort((a, b) => (b.hop ?? 0) - (a.hop ?? 0));
  setTile(
    'sd',
    formatNs(farthest?.sdNs),
    farthest ? `Hop ${farthest.hop}, last ${farthest.windowS} s · cTE ${formatNs(farthest.cteNs)}` : '',
  );
}

/** The heading, and the four figures under it. */
export function renderTiles(store: Store): void {
  const { network, status } = store;
  if (!network || !status) return;
  const { modelTimeS, lagS, nodesUp } = status;
  const time = modelTimeS === undefined ? `starting, ${nodesUp} up` : `model time ${modelTimeS.toFixed(0)} s`;
  document.title = `${network.scenario} · ptpemu`;
  setText(find('#scenario'), network.scenario);
  setText(find('#run'), `${network.nodes.length} nodes · seed ${network.seed} · speed ${network.speed} · ${time}`);
  showSync(store, status);
  showErrors(store, network, status);
  const late = (lagS ?? 0) > HIGH_LAG_S;
  const note = late
    ? 'The host is behind. If this lasts, lower --speed.'
    : `Slowest node, last ${network.peakWindowS} s`;
  setTile('lag', formatSeconds(lagS), note, late);
}
