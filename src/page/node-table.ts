import type { NodeStatus } from '../monitor/api-types.ts';
import { formatNs, formatSeconds } from '../monitor/format.ts';
import { find, html, setText, swatch } from './dom.ts';
import { stateName } from './marks.ts';
import type { Store } from './store.ts';

const fixed = (value: number | undefined, digits: number, unit = '') =>
  value === undefined ? '–' : `${value.toFixed(digits)} ${unit}`.trim();

const COLUMNS: readonly (readonly [string, (node: NodeStatus) => string])[] = [
  ['State', ({ state }) => stateName(state)],
  ['Hop', ({ hop }) => fixed(hop, 0)],
  ['TE', ({ teNs }) => formatNs(teNs)],
  ['cTE', ({ cteNs }) => formatNs(cteNs)],
  ['Deviation', ({ sdNs }) => formatNs(sdNs)],
  ['Filtered TE', ({ filteredTeNs }) => formatNs(filteredTeNs)],
  ['Clock error', ({ clockErrorNs }) => formatNs(clockErrorNs)],
  ['Offset', ({ offsetNs }) => formatNs(offsetNs)],
  ['Link delay', ({ linkDelayNs }) => formatNs(linkDelayNs)],
  ['Rate ratio − 1', ({ rateRatioPpm }) => fixed(rateRatioPpm, 3, 'ppm')],
  ['Temperature', ({ temperatureC }) => fixed(temperatureC, 1, '°C')],
  ['Lag', ({ lagS }) => formatSeconds(lagS)],
];

/** The chosen nodes' latest values. */
export class NodeTable {
  readonly #store: Store;
  readonly #onRemove: (node: number) => void;
  readonly #body = html('tbody');
  #chosen: Store['chosen'] | undefined;
  #cells = new Map<number, HTMLElement[]>();

  constructor(store: Store, onRemove: (node: number) => void) {
    this.#store = store;
    this.#onRemove = onRemove;
    const headings = ['Chosen node', ...COLUMNS.map(([heading]) => heading)].map((text) =>
      html('th', { scope: 'col' }, text),
    );
    find('#chosen').append(html('thead', {}, html('tr', {}, ...headings, html('td'))), this.#body);
  }

  render(): void {
    const { chosen, status } = this.#store;
    if (chosen !== this.#chosen) {
      this.#chosen = chosen;
      this.#cells = new Map();
      this.#body.replaceChildren(...[...chosen].map(([node, colour]) => this.#row(node, colour)));
    }
    for (const [node, cells] of this.#cells) {
      const values = status?.nodes[node];
      for (const [index, cell] of cells.entries()) setText(cell, (values && COLUMNS[index]?.[1](values)) ?? '–');
    }
  }

  #row(node: number, colour: string): HTMLElement {
    const name = this.#store.nameOf(node);
    const cells = COLUMNS.map(() => html('td'));
    const remove = html('button', { type: 'button', class: 'small', 'aria-label': `Remove ${name}` }, '×');
    remove.onclick = () => this.#onRemove(node);
    this.#cells.set(node, cells);
    return html('tr', {}, html('td', {}, swatch('line', colour), ` ${name}`), ...cells, html('td', {}, remove));
  }
}
