// Builds the message that gives a node process its scenario before it joins a run.
import { createHash } from 'node:crypto';
import { compile } from '../../../scenario/compile/compile.ts';
import { loadScenario } from '../../../scenario/load/load.ts';
import type { Network } from '../../../scenario/model.ts';
import type { Speed } from '../flags.ts';
import { type Setup, toNode } from '../protocol/control.ts';
import { packNetwork } from '../protocol/scenario-values.ts';

/** The shortest scenario that warms up a relay's code before the run: Pdelay, and a few Syncs in and out. */
const REHEARSAL = { extends: 'iec60802', hops: 2, duration: '500ms', settle: '0s' };

/** What a process needs before it can join. The digest tells whether one that reconnects has it already. */
export function setupOf(network: Network, speed: Speed): Setup {
  const parts = { network: packNetwork(network), rehearsal: packNetwork(compile(loadScenario(REHEARSAL))) };
  const bytes = toNode.encodeDelimited({ setup: { digest: `${speed}`, ...parts } });
  return { digest: createHash('sha256').update(bytes).digest('hex'), ...parts };
}
