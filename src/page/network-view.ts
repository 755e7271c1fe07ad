import type { NetworkInfo } from '../monitor/api-types.ts';
import { formatNs } from '../monitor/format.ts';
import { find, setAttribute, setText, svg } from './dom.ts';
import { type Layout, layOut, type Point } from './layout.ts';
import { keyItems, MARKS, SIGNS, stateName } from './marks.ts';
import type { Store } from './store.ts';

const HINT = 'Click a node to plot it, or a link to aim a fault at it. With the keyboard: arrow keys, then Enter.';
const MIN_LABELLED_CELL = 32;
const MAX_LABEL_LENGTH = 9;
const MOVES: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowLeft: -1,
  ArrowDown: 10,
  ArrowUp: -10,
  Home: -Infinity,
  End: Infinity,
};

const scaleOf = ({ cell }: Layout) => Math.min(1, cell / 26);

function drawLink(layout: Layout, [a, b]: readonly [number, number], index: number) {
  const route = [layout.points[a], ...(layout.corners.get(index) ?? []), layout.points[b]] as Point[];
  const middle = Math.floor(route.length / 2);
  const [[x1, y1], [x2, y2]] = route.slice(middle - 1) as [Point, Point];
  const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  // A link that runs down the page has its sign beyond the upper node's label.
  const shift = x1 === x2 && layout.cell >= MIN_LABELLED_CELL ? 0.14 * layout.cell : 0;
  const transform = `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2 + shift}) rotate(${degrees}) scale(${scaleOf(layout)})`;
  const d = `M${route.join('L')}`;
  const sign = svg('path', { class: 'sign', transform });
  const paths = [svg('path', { class: 'reach', d }), svg('path', { class: 'wire', d }), sign];
  return { group: svg('g', { class: 'link', 'data-ends': `${a}-${b}` }, ...paths), sign };
}

function drawNode(layout: Layout, name: string, node: number) {
  const halo = svg('circle', { class: 'halo', r: 10.5 });
  const mark = svg('path', { class: 'mark' });
  const transform = `translate(${layout.points[node]}) scale(${scaleOf(layout)})`;
  const group = svg(
    'g',
    { class: 'node', role: 'button', tabindex: node ? -1 : 0, 'data-node': node, transform },
    halo,
    mark,
  );
  const label = name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;
  if (layout.cell >= MIN_LABELLED_CELL) group.append(svg('text', { y: 22 }, label));
  return { group, halo, mark };
}

/** The picture of the network. It is drawn once for a network and a width, and then only what changes is touched. */
export class NetworkView {
  readonly #store: Store;
  readonly #onNode: (node: number) => void;
  readonly #onLink: (link: number) => void;
  readonly #container = find('#network');
  #drawn: { network: NetworkInfo; width: number } | undefined;
  #nodes: ReturnType<typeof drawNode>[] = [];
  #links: ReturnType<typeof drawLink>[] = [];
  #pointed: number | undefined;

  constructor(store: Store, onNode: (node: number) => void, onLink: (link: number) => void) {
    this.#store = store;
    this.#onNode = onNode;
    this.#onLink = onLink;
    find('#network-key').append(...keyItems());
    new ResizeObserver(() => requestAnimationFrame(() => this.render())).observe(this.#container);
  }

  render(): void {
    const { network, status, chosen } = this.#store;
    if (!network || !status) return;
    const width = this.#container.clientWidth;
    if (this.#drawn?.network !== network || this.#drawn.width !== width) this.#draw(network, width);
    for (const [node, { group, halo, mark }] of this.#nodes.entries()) {
      const state = status.nodes[node]?.state ?? 'down';
      const colour = chosen.get(node);
      setAttribute(group, 'data-state', state);
      setAttribute(group, 'aria-pressed', String(colour !== undefined));
      setAttribute(group, 'aria-label', `${this.#store.nameOf(node)}, ${stateName(state)}`);
      setAttribute(halo, 'stroke', colour ? `var(--${colour})` : 'none');
      setAttribute(mark, 'd', MARKS[state]);
    }
    for (const [index, { group, sign }] of this.#links.entries()) {
      const [a, b] = network.links[index] ?? [0, 0];
      const flow = status.nodes[b]?.upstream === a ? 'forward' : status.nodes[a]?.upstream === b ? 'backward' : 'none';
      const cut = status.cutLinks.includes(index);
      setAttribute(group, 'data-link', cut ? 'cut' : flow === 'none' ? 'idle' : 'active');
      setAttribute(sign, 'd', SIGNS[cut ? 'cut' : flow]);
    }
    this.#describe(this.#pointed);
  }

  #draw(network: NetworkInfo, width: number): void {
    const focused = this.#nodes.findIndex(({ group }) => group === document.activeElement);
    const layout = layOut(network, width);
    this.#drawn = { network, width };
    this.#links = network.links.map((link, index) => drawLink(layout, link, index));
    this.#nodes = network.nodes.map(({ name }, node) => drawNode(layout, name, node));
    for (const [index, { group }] of this.#links.entries()) group.onclick = () => this.#onLink(index);
    for (const [node, { group }] of this.#nodes.entries()) {
      group.onclick = () => this.#onNode(node);
      group.onkeydown = (event) => this.#press(event, node);
      // Chromium makes an SVG element with a focus listener a tab stop, so only nodes have one.
      group.onpointerenter = group.onfocus = () => this.#describe(node);
      group.onpointerleave = group.onblur = () => this.#describe(undefined);
    }
    const size = { width: Math.floor(layout.width), height: Math.ceil(layout.height) };
    const groups = [...this.#links, ...this.#nodes].map(({ group }) => group);
    this.#container.replaceChildren(svg('svg', { ...size, role: 'group', 'aria-label': 'Nodes' }, ...groups));
    if (focused >= 0) this.#focus(focused);
  }

  #press(event: KeyboardEvent, node: number): void {
    const move = MOVES[event.key];
    if (move !== undefined) this.#focus(Math.max(0, Math.min(this.#nodes.length - 1, node + move)));
    else if (event.key === 'Enter' || event.key === ' ') this.#onNode(node);
    else return;
    event.preventDefault();
  }

  /** The picture is one tab stop, however many nodes it has. */
  #focus(node: number): void {
    for (const [other, { group }] of this.#nodes.entries())
      setAttribute(group, 'tabindex', other === node ? '0' : '-1');
    this.#nodes[node]?.group.focus();
  }

  #describe(node: number | undefined): void {
    this.#pointed = node;
    const status = this.#store.status?.nodes[node ?? -1];
    const parts = status && [
      `${this.#store.nameOf(status.node)}: ${stateName(status.state)}`,
      status.hop !== undefined && `hop ${status.hop}`,
      status.teNs !== undefined && `TE ${formatNs(status.teNs)}`,
      status.clockErrorNs !== undefined && `clock error ${formatNs(status.clockErrorNs)}`,
      status.teNs === undefined && status.offsetNs !== undefined && `offset ${formatNs(status.offsetNs)}`,
      this.#store.network?.nodes[status.node]?.external && 'has an external port',
    ];
    setText(find('#pointed'), parts ? parts.filter(Boolean).join(' · ') : HINT);
  }
}
