// Draws the nodes and links on the live page, with their states.
import { briefNs, stateName } from '../../../hosts/live/state/format.ts';
import type { NetworkInfo, NodeStatus } from '../../../hosts/live/state/status.ts';
import { drawLabel, pathOf, placed } from '../../picture/draw.ts';
import { type Layout, layOut } from '../../picture/layout.ts';
import { find, setAttribute, setText } from '../../plot/dom.ts';
import { type Markup, markup } from '../../plot/markup.ts';
import type { Pixel } from '../../plot/spec.ts';
import { colourClass } from '../../plot/style.ts';
import type { Store } from '../store.ts';
import { keyItems, MARKS, markOf, type NodeMark, RARE_MARKS, SIGNS } from './marks.ts';

const HINT = 'Click a node to plot it, or a link to aim a fault at it. With the keyboard: arrow keys, then Enter.';
const MOVES: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowLeft: -1,
  ArrowDown: 10,
  ArrowUp: -10,
  Home: -Infinity,
  End: Infinity,
};

function drawLink(layout: Layout, route: readonly Pixel[], ends = ''): Markup {
  const middle = Math.floor(route.length / 2);
  const [[x1, y1], [x2, y2]] = route.slice(middle - 1) as [Pixel, Pixel];
  const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  const transform = `${placed(layout, [(x1 + x2) / 2, (y1 + y2) / 2])} rotate(${degrees})`;
  const d = pathOf(route);
  return markup`<g class="link" data-ends="${ends}"><path class="reach" d="${d}"/><path class="wire" d="${d}"/><path class="sign" transform="${transform}"/></g>`;
}

const drawNode = (layout: Layout, point: Pixel, node: number): Markup =>
  markup`<g class="node" role="button" tabindex="${node ? -1 : 0}" data-node="${node}"><g transform="${placed(layout, point)}"><circle class="halo" r="10.5"/><path class="mark"/></g>${drawLabel(layout, node)}</g>`;

/** The neighbour that each node's Syncs come from. A switch reports none, so the path is traced back through it. */
function upstreamsOf({ nodes: places, links }: NetworkInfo, nodes: readonly NodeStatus[]): Map<number, number> {
  const upstreams = new Map(nodes.flatMap(({ node, upstream }) => (upstream === undefined ? [] : [[node, upstream]])));
  // Iteration also visits the entries that it adds.
  for (const node of upstreams.values()) {
    if (nodes[node]?.state !== 'switch') continue;
    const neighbours = links.filter((link) => link.includes(node)).flat();
    const nearer = neighbours.find((other) => places[other]?.hop === (places[node]?.hop ?? 0) - 1);
    if (nearer !== undefined) upstreams.set(node, nearer);
  }
  return upstreams;
}

/** The picture of the network. It is drawn once for a network and a width, and then only what changes is touched. */
export class NetworkView {
  private readonly container = find('#network');
  private drawn: { network: NetworkInfo; width: number } | undefined;
  private nodes: SVGElement[] = [];
  private links: SVGElement[] = [];
  private pointed: number | undefined;
  private unseen = RARE_MARKS;

  constructor(
    private readonly store: Store,
    private readonly onNode: (node: number) => void,
    private readonly onLink: (link: number) => void,
  ) {
    this.drawKey();
    new ResizeObserver(() => requestAnimationFrame(() => this.render())).observe(this.container);
  }

  render(): void {
    const { network, status, chosen, nodes } = this.store;
    if (!network || !status) return;
    const width = this.container.clientWidth;
    if (this.drawn?.network !== network || this.drawn.width !== width) this.draw(network, width);
    for (const [node, group] of this.nodes.entries()) {
      const state = markOf(nodes[node] ?? { node, state: 'down' }, status.modelTimeS);
      if (this.unseen.includes(state)) this.drawKey(state);
      const colour = chosen.get(node);
      setAttribute(group, 'data-state', state);
      setAttribute(group, 'aria-pressed', String(colour !== undefined));
      setAttribute(group, 'aria-label', `${this.store.nameOf(node)}, ${stateName(state)}`);
      setAttribute(find('circle', group), 'class', colour === undefined ? 'halo' : `halo ${colourClass(colour)}`);
      setAttribute(find('.mark', group), 'd', MARKS[state]);
    }
    const upstreams = upstreamsOf(network, nodes);
    for (const [index, group] of this.links.entries()) {
      const [a, b] = network.links[index] ?? [0, 0];
      const flow = upstreams.get(b) === a ? 'forward' : upstreams.get(a) === b ? 'backward' : 'none';
      const cut = status.cutLinks.includes(index);
      setAttribute(group, 'data-link', cut ? 'cut' : flow === 'none' ? 'idle' : 'active');
      setAttribute(find('.sign', group), 'd', SIGNS[cut ? 'cut' : flow]);
    }
    this.describe(this.pointed);
  }

  private drawKey(seen?: NodeMark): void {
    this.unseen = this.unseen.filter((mark) => mark !== seen);
    find('#network-key').innerHTML = keyItems(this.unseen).text;
  }

  private draw(network: NetworkInfo, width: number): void {
    const focused = this.nodes.indexOf(document.activeElement as SVGElement);
    const names = network.nodes.map(({ name, stack }) => (stack ? `${name} ${stack}` : name));
    const root = Math.max(
      0,
      network.nodes.findIndex(({ hop }) => hop === 0),
    );
    const room = { width: Math.max(width, 240), height: width < 540 ? 620 : 440, minCell: 16 };
    const layout = layOut({ names, links: network.links, root, notable: [root] }, room);
    this.drawn = { network, width };
    const links = layout.routes.map((route, index) => drawLink(layout, route, network.links[index]?.join('-')));
    const nodes = layout.points.map((point, node) => drawNode(layout, point, node));
    this.container.innerHTML =
      markup`<svg width="${Math.floor(layout.width)}" height="${Math.ceil(layout.height)}" role="group" aria-label="Nodes">${links}${nodes}</svg>`.text;
    this.links = [...this.container.querySelectorAll<SVGElement>('.link')];
    this.nodes = [...this.container.querySelectorAll<SVGElement>('.node')];
    for (const [index, group] of this.links.entries()) group.onclick = () => this.onLink(index);
    for (const [node, group] of this.nodes.entries()) {
      group.onclick = () => this.onNode(node);
      group.onkeydown = (event) => this.press(event, node);
      // Chromium makes an SVG element with a focus listener a tab stop, so only nodes have one.
      group.onpointerenter = group.onfocus = () => this.describe(node);
      group.onpointerleave = group.onblur = () => this.describe(undefined);
    }
    if (focused >= 0) this.focus(focused);
  }

  private press(event: KeyboardEvent, node: number): void {
    const move = MOVES[event.key];
    if (move !== undefined) this.focus(Math.max(0, Math.min(this.nodes.length - 1, node + move)));
    else if (event.key === 'Enter' || event.key === ' ') this.onNode(node);
    else return;
    event.preventDefault();
  }

  /** The picture is one tab stop, however many nodes it has. */
  private focus(node: number): void {
    for (const [other, group] of this.nodes.entries()) setAttribute(group, 'tabindex', other === node ? '0' : '-1');
    this.nodes[node]?.focus();
  }

  private describe(node: number | undefined): void {
    this.pointed = node;
    const status = this.store.nodes[node ?? -1];
    const parts = status && [
      `${this.store.nameOf(status.node)}: ${stateName(status.state)}`,
      status.standbyState && `standby ${stateName(status.standbyState)}, on domain ${status.selectedDomain}`,
      status.hop !== undefined && `hop ${status.hop}`,
      status.teNs !== undefined && `TE ${briefNs(status.teNs)}`,
      status.clockErrorNs !== undefined && `clock error ${briefNs(status.clockErrorNs)}`,
      status.teNs === undefined && status.offsetNs !== undefined && `offset ${briefNs(status.offsetNs)}`,
      status.stackView && `its own ports ${status.stackView.portStates.join(', ')}`,
      status.stackView?.grandmaster && `its own grandmaster ${status.stackView.grandmaster}`,
      this.store.network?.nodes[status.node]?.external && 'has an external port',
    ];
    setText(find('#pointed'), parts ? parts.filter(Boolean).join(' · ') : HINT);
  }
}
