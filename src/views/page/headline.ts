// The bar at the top of the live page: the run's health, or how it ended.
import { capitalized, inDomain } from '../../hosts/live/state/format.ts';
import type { RunEnd } from '../../hosts/live/state/run-end.ts';
import type { NetworkInfo, RunStatus } from '../../hosts/live/state/status.ts';
import { find, setAttribute, setText } from '../plot/dom.ts';
import type { Store } from './store.ts';

/** Each tone has a sign, so that none is told by colour alone. */
const SIGNS = { starting: '', good: '✓ ', warning: '! ', bad: '✗ ', unknown: '? ', ended: '' };

interface Headline {
  readonly tone: keyof typeof SIGNS;
  readonly text: string;
  /** Whole sentences, under the text. */
  readonly detail: string;
}

function healthText({ nodes }: NetworkInfo, status: RunStatus): string {
  const { health, problems, modelTimeS, nodesUp, nodesInSync, followers, worstClockError } = status;
  if (status.onlyRedundancyLost) return 'Not redundant, but every running node is in sync and none is over a limit';
  if (health === 'bad') return capitalized(problems.join('; '));
  if (health === 'unknown') return `Every node is in sync, but the limits cannot be judged: ${problems.join('; ')}`;
  if (health === 'good') return `Every node is in sync${worstClockError ? ' and within the limits' : ''}`;
  if (modelTimeS === undefined) return `Starting: ${nodesUp} of ${nodes.length} nodes are up`;
  return `Starting: ${nodesInSync} of ${followers} nodes have come in sync`;
}

function healthLine(store: Store, network: NetworkInfo, status: RunStatus): Headline {
  const takeovers = status.newGrandmasters.map(
    ({ node, domain }) => `${store.nameOf(node)} has taken over as grandmaster${inDomain(domain)}.`,
  );
  const { onlyRedundancyLost, health, problems } = status;
  const detail = [...takeovers, ...(onlyRedundancyLost ? [`${capitalized(problems.join('; '))}.`] : [])].join(' ');
  return { tone: onlyRedundancyLost ? 'warning' : health, text: healthText(network, status), detail };
}

const RESULT_TONES = { met: 'good', missed: 'bad', unknown: 'unknown' } as const;

function endLine({ timeS, cause, result, text }: RunEnd): Headline {
  const at = `at ${Number(timeS.toFixed(1))} s`;
  const ending = {
    duration: `The run ended ${at}`,
    stopped: `The run ended ${at}, when it was stopped`,
    'monitor-stopped': `The monitor was stopped ${at}, and its nodes go on`,
    failure: `The run ended ${at}, when it failed`,
  }[cause];
  if (!result) return { tone: 'ended', text: ending, detail: 'No limit was given, so there is no verdict.' };
  const tone = cause === 'failure' ? 'bad' : RESULT_TONES[result];
  return { tone, text: `${ending}. Verdict: ${result}`, detail: capitalized(text ?? '') };
}

export function renderHeadline(store: Store): void {
  const { network, status, end } = store;
  if (!network || !status) return;
  const { tone, text, detail } = end ? endLine(end) : healthLine(store, network, status);
  document.title = `${end || tone !== 'good' ? SIGNS[tone] : ''}${end ? 'Ended: ' : ''}${network.scenario} · ptpemu`;
  setAttribute(find('#health'), 'data-health', tone);
  setText(find('#health strong'), `${SIGNS[tone]}${text}.`);
  setText(find('#health span'), detail && ` ${detail}`);
}
