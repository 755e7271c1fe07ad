// The live page's table of the latest values at the nodes that the user has chosen.
import { briefNs, briefSeconds, stateName } from '../../hosts/live/state/format.ts';
import type { NodeStatus } from '../../hosts/live/state/status.ts';
import { button, find, html, setText } from '../plot/dom.ts';
import { colourClass } from '../plot/style.ts';
import type { Store } from './store.ts';

const fixed = (value: number | undefined, digits: number, unit = '') =>
  value === undefined ? '–' : `${value.toFixed(digits)} ${unit}`.trim();

type Column = readonly [heading: string, cell: (node: NodeStatus) => string];

const COLUMNS: readonly Column[] = [
  ['State', ({ state }) => stateName(state)],
  ['Hop', ({ hop }) => fixed(hop, 0)],
  ['TE', ({ teNs }) => briefNs(teNs)],
  ['cTE', ({ cteNs }) => briefNs(cteNs)],
  ['Deviation', ({ sdNs }) => briefNs(sdNs)],
  ['Filtered TE', ({ filteredTeNs }) => briefNs(filteredTeNs)],
  ['Clock error', ({ clockErrorNs }) => briefNs(clockErrorNs)],
  ['Offset', ({ offsetNs }) => briefNs(offsetNs)],
  ['Link delay', ({ linkDelayNs }) => briefNs(linkDelayNs)],
  ['Rate ratio − 1', ({ rateRatioPpm }) => fixed(rateRatioPpm, 3, 'ppm')],
  ['Temperature', ({ temperatureC }) => fixed(temperatureC, 1, '°C')],
  ['Lag', ({ lagS }) => briefSeconds(lagS)],
];

const STANDBY_COLUMNS: readonly Column[] = [
  ['Standby', ({ standbyState }) => stateName(standbyState ?? '–')],
  ['Domain', ({ selectedDomain }) => fixed(selectedDomain, 0)],
];

/** The chosen nodes' latest values. */
export class NodeTable {
  private chosen: Store['chosen'] | undefined;
  private columns = COLUMNS;
  private cells = new Map<number, HTMLElement[]>();

  constructor(
    private readonly store: Store,
    private readonly onRemove: (node: number) => void,
  ) {}

  render(): void {
    const { chosen, nodes, network } = this.store;
    if (chosen !== this.chosen) {
      this.chosen = chosen;
      this.columns = network?.hotStandby ? COLUMNS.toSpliced(1, 0, ...STANDBY_COLUMNS) : COLUMNS;
      this.cells = new Map();
      const headings = [['Chosen node'], ...this.columns].map(([text]) => html('th', { scope: 'col' }, text ?? ''));
      const rows = [...chosen].map(([node, colour]) => this.row(node, colour));
      find('#chosen').replaceChildren(
        html('thead', {}, html('tr', {}, ...headings, html('td'))),
        html('tbody', {}, ...rows),
      );
    }
    for (const [node, cells] of this.cells) {
      const values = nodes[node];
      for (const [index, cell] of cells.entries()) setText(cell, (values && this.columns[index]?.[1](values)) ?? '–');
    }
  }

  private row(node: number, colour: number): HTMLElement {
    const name = this.store.nameOf(node);
    const cells = this.columns.map(() => html('td'));
    const remove = button('×', () => this.onRemove(node), { class: 'small', 'aria-label': `Remove ${name}` });
    const swatch = html('span', { class: `swatch ${colourClass(colour)}` });
    this.cells.set(node, cells);
    return html('tr', {}, html('td', {}, swatch, ` ${name}`), ...cells, html('td', {}, remove));
  }
}
