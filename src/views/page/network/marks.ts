// The symbols for the states of nodes and links.

import type { ShownState } from '../../../hosts/live/state/api-types.ts';
import { stateName } from '../../../hosts/live/state/format.ts';
import type { NodeStatus } from '../../../hosts/live/state/status.ts';
import { SHAPES } from '../../picture/draw.ts';
import { type Markup, markup } from '../../plot/markup.ts';

export type NodeMark = ShownState | 'not-redundant';

const DISC = SHAPES.disc;

/** Each state has a shape of its own, so that none is told by colour alone. */
export const MARKS: Readonly<Record<NodeMark, string>> = {
  grandmaster: 'M0-8.5L2.3-2.9L8.3-2.5L3.7 1.4L5.1 7.2L0 4L-5.1 7.2L-3.7 1.4L-8.3-2.5L-2.3-2.9Z',
  'in-sync': DISC,
  'not-redundant': `${DISC}M-3.2 0a3.2 3.2 0 0 0 6.4 0a3.2 3.2 0 0 0-6.4 0`,
  holdover: `${DISC}M0-5a5 5 0 0 0 0 10Z`,
  'out-of-sync': SHAPES.triangle,
  stopped: SHAPES.square,
  down: 'M-6-5l1-1l11 11l-1 1ZM5-6l1 1l-11 11l-1-1Z',
  starting: `${DISC}M-6 0a6 6 0 0 0 12 0a6 6 0 0 0-12 0`,
  switch: SHAPES.diamond,
};

/** Drawn in the middle of a link, along the x axis. */
export const SIGNS = {
  forward: 'M-2-3.5L2 0L-2 3.5',
  backward: 'M2-3.5L-2 0L2 3.5',
  cut: 'M-4 7L0-7M0 7L4-7',
  none: '',
};

/** Until the run starts, a node whose process has not connected is starting, and not down. */
export function markOf({ state, standbyState }: NodeStatus, modelTimeS: number | undefined): NodeMark {
  if (state === 'down' && modelTimeS === undefined) return 'starting';
  return state === 'in-sync' && standbyState === 'not-redundant' ? standbyState : state;
}

/** The marks that only some networks have. The key lists them once they are seen. */
export const RARE_MARKS: readonly NodeMark[] = ['not-redundant', 'switch'];

/** The key to the picture of the network, as list items. */
export function keyItems(leftOut: readonly NodeMark[]): Markup {
  const item = (text: string, width: number, drawing: Markup) =>
    markup`<li><svg width="${width}" height="16" viewBox="${-width * 0.6} -9.6 ${width * 1.2} 19.2" aria-hidden="true">${drawing}</svg>${text}</li>`;
  const link = (text: string, kind: string, sign: string) =>
    item(
      text,
      24,
      markup`<g class="link" data-link="${kind}"><path class="wire" d="M-14 0H14"/><path class="sign" d="${sign}"/></g>`,
    );
  const nodes = (Object.keys(MARKS) as NodeMark[])
    .filter((state) => !leftOut.includes(state))
    .map((state) => item(stateName(state), 16, markup`<path class="mark" data-state="${state}" d="${MARKS[state]}"/>`));
  return markup`${nodes}${link('active path', 'active', SIGNS.forward)}${link('no Sync', 'idle', SIGNS.none)}${link('cut', 'cut', SIGNS.cut)}`;
}
