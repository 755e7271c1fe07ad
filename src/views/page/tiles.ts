// The live page's heading and headline figures.
import { judgedStateOf } from '../../hosts/live/state/api-types.ts';
import { batchName, briefNs, briefSeconds, inDomain, stateName } from '../../hosts/live/state/format.ts';
import type { NetworkInfo, RunStatus } from '../../hosts/live/state/status.ts';
import type { Measure } from '../../results/measures.ts';
import { find, setText } from '../plot/dom.ts';
import { markOf } from './network/marks.ts';
import type { Store } from './store.ts';

const HIGH_LAG_S = 1;
const UNREMARKABLE = new Set(['in-sync', 'grandmaster', 'switch']);

function setTile(name: string, value: string, note: string, bad = false): void {
  find(`#tile-${name}`).classList.toggle('bad', bad);
  setText(find(`#tile-${name} .value`), value);
  setText(find(`#tile-${name} .note`), note);
}

function showSync(store: Store, { hotStandby }: NetworkInfo, status: RunStatus): void {
  const { health, nodesInSync, followers, grandmasters, modelTimeS, onlyRedundancyLost } = status;
  const nodes = status.nodes.map((node) => ({ ...node, state: judgedStateOf(node, hotStandby) }));
  const counts = new Map<string, number>();
  for (const mark of nodes.map((node) => markOf(node, modelTimeS))) {
    const state = mark === 'holdover' ? 'in holdover' : stateName(mark);
    if (!UNREMARKABLE.has(mark)) counts.set(state, 1 + (counts.get(state) ?? 0));
  }
  if (grandmasters > 1) counts.set('grandmasters', grandmasters);
  const sources = nodes.flatMap(({ node, state }) => (state === 'grandmaster' ? store.nameOf(node) : []));
  const troubles = [...counts].map(([state, count]) => `${count} ${state}`).join(' · ');
  const note = [sources.length > 0 && grandmasters === 1 && `Grandmaster: ${sources.join(', ')}`, troubles];
  // After a failover, the standby no longer follows: it is not missing.
  const expected = onlyRedundancyLost ? nodesInSync : followers;
  const isBad = health === 'bad' && (nodesInSync < expected || grandmasters > 1);
  setTile('sync', `${nodesInSync} / ${expected}`, note.filter(Boolean).join('\n'), isBad);
}

function showErrors(store: Store, { limitsNs, mainMeasure, hasTrueTime }: NetworkInfo, status: RunStatus): void {
  const { worstClockError, worstTe, worstOffset, largestDifference, overLimit } = status;
  const limitText = (measure: Measure) =>
    limitsNs[measure] === undefined
      ? ''
      : ` · ${overLimit.includes(measure) ? 'OVER' : 'limit'} ${briefNs(limitsNs[measure])}`;
  const showWorst = (measure: Measure, worst: RunStatus['worstTe']) => {
    const note = worst ? store.nameOf(worst.node) + limitText(measure) : '';
    setTile(measure, briefNs(worst?.absNs), note, overLimit.includes(measure));
  };
  // With an outside grandmaster, true time is unknown.
  const offsetOnly = worstClockError ? undefined : worstOffset;
  setText(find('#tile-clock dt'), offsetOnly ? 'Worst |offset|' : 'Worst clock error');
  if (offsetOnly) setTile('clock', briefNs(offsetOnly.absNs), `${store.nameOf(offsetOnly.node)} · its own estimate`);
  else showWorst('clock', worstClockError);
  find('#tile-absolute').hidden = !hasTrueTime;
  showWorst('absolute', status.worstAbsolute);
  showWorst('te', worstTe);
  if (!worstTe && mainMeasure === 'clock') setTile('te', briefNs(undefined), 'A daemon has no TE');

  const difference = (limitsNs.apart !== undefined && status.comparedDifference) || largestDifference;
  const pair = difference?.nodes.map((node) => store.nameOf(node)).join(' and ') ?? '';
  setTile(
    'difference',
    briefNs(difference?.ns),
    pair + inDomain(difference?.domain) + limitText('apart'),
    overLimit.includes('apart'),
  );
  const [farthest] = store.spreads.sort((a, b) => b.hop - a.hop);
  const span = farthest ? `Hop ${farthest.hop}, over ${farthest.spanS} s${store.lessPastFaults}` : '';
  setText(find('#tile-sd dt'), mainMeasure === 'te' ? 'Deviation of TE' : 'Deviation of clock error');
  setTile('sd', briefNs(farthest?.sdNs), span);
}

function showPace(
  { timeS }: Store,
  { autoSpeed, speed: aim, nodes, seed }: NetworkInfo,
  { lagS, speed, batchS }: RunStatus,
): void {
  const held = Number(speed.toPrecision(2));
  const parts = [
    `${nodes.length} nodes`,
    `seed ${seed}`,
    autoSpeed ? `speed ${held} (auto)` : `speed ${aim}`,
    batchS !== undefined && batchName(batchS),
    timeS !== undefined && `model time ${timeS.toFixed(0)} s`,
  ];
  setText(find('#run'), parts.filter(Boolean).join(' · '));
  const late = (lagS ?? 0) > HIGH_LAG_S && !autoSpeed;
  const pace = autoSpeed && held < aim ? `Slowed to ${held} of real time` : 'Slowest node';
  setTile('lag', briefSeconds(lagS), late ? 'If this lasts, use --speed auto' : lagS === undefined ? '' : pace, late);
}

/** The heading, and the figures under it. */
export function renderTiles(store: Store): void {
  const { network, status } = store;
  if (!network || !status) return;
  setText(find('#scenario'), network.scenario);
  showErrors(store, network, status);
  showSync(store, network, status);
  showPace(store, network, status);
}
