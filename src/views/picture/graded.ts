// The report's picture of a network, whose nodes and links are graded against a limit. It needs no script.
import { greatest, pairs } from 'd3-array';
import type { Network } from '../../scenario/model.ts';
import { winnerOf } from '../../scenario/roles.ts';
import { nameOf } from '../../support/text.ts';
import { isMet, type Result } from '../../verdict/judge.ts';
import { Markup, markup } from '../plot/markup.ts';
import type { Pixel } from '../plot/spec.ts';
import { drawLabel, pathOf, placed, SHAPES } from './draw.ts';
import { type Graph, type Room, symbolScale } from './graph.ts';
import { layOut } from './layout.ts';

/** From the worst to the best. */
export const GRADES = ['over', 'unsure', 'near', 'within', 'exempt'] as const;
export type Grade = (typeof GRADES)[number];

/** Only a result that is met can be green, and then only with half the limit to spare. */
export const gradeFor = (result: Result, shareOfLimit: number): Grade =>
  isMet(result) ? (shareOfLimit <= 0.5 ? 'within' : 'near') : result === 'missed' ? 'over' : 'unsure';

export interface Graded {
  readonly grade: Grade;
  /** Shown when it is pointed at. */
  readonly note: string;
  /** The largest value over its limit. The node with the largest is named even in a crowded picture. */
  readonly share?: number | undefined;
  /** Drawn hollow, or dashed. */
  readonly isolates?: boolean;
}

interface Grading {
  /** What the colours are of, as a sentence. */
  readonly caption: string;
  readonly nodes: readonly Graded[];
  /** In the order of `Network.links`. By default they are plain. */
  readonly links?: readonly Graded[];
  /** For each link, the faults that cut it, in words. Such a link is crossed out. */
  readonly cuts?: readonly string[];
  readonly words: Readonly<Record<Grade, string> & { isolates?: string }>;
}

/** Each grade has a shape of its own, and each link a weight, so that a grey print can be read. */
const SYMBOLS: Readonly<Record<Grade, Markup>> = {
  over: markup`<path d="${SHAPES.triangle}"/>`,
  unsure: markup`<path d="${SHAPES.disc}"/><path class="query" d="M-2-1.6a2 2 0 1 1 2 2v.4M0 3.2v.1"/>`,
  near: markup`<path d="${SHAPES.square}"/>`,
  within: markup`<path d="${SHAPES.disc}"/>`,
  exempt: markup`<path d="${SHAPES.diamond}"/>`,
};
const CROSS = markup`<path d="M-5-5L5 5M-5 5L5-5"/>`;
const SOURCE = markup`<circle r="9.5"/>`;

const ROOMS: Readonly<Record<string, Room>> = {
  broad: { width: 760, height: 380, minCell: 5 },
  slim: { width: 350, height: 660, minCell: 5 },
};
/** A larger network has no names to keep readable, so one picture is scaled to any width. */
const MAX_TWICE_DRAWN_NODES = 300;

const STYLE = new Markup(`.network{container-type:inline-size;break-inside:avoid;box-sizing:border-box;padding:8px;
border:1px solid var(--border);border-radius:6px;background:var(--card)}
.network>svg{display:block;margin:auto;max-width:100%;height:auto}.network .slim{display:none}
@container (max-width:540px){.network .slim{display:block}.network .broad:has(+.slim){display:none}}
.network svg{color:var(--muted);stroke-linejoin:round}.network path{fill:currentColor;stroke:currentColor;stroke-width:1.5}
.network .over{color:var(--bad)}.network .near{color:#d99000}.network .within{color:var(--good)}
.network .wire{fill:none;stroke-width:calc(var(--weight,1.3px)*var(--scale,1))}.network .wire.exempt{opacity:.4}
.network .wire.within{--weight:2px}.network .wire.near{--weight:3px}.network .wire.over{--weight:4.5px}
.network .isolates path{fill:var(--card);stroke-width:2}.network .wire.isolates{stroke-dasharray:4 3}
.network path.query{fill:none;stroke:var(--card);stroke-width:1.5;stroke-linecap:round}.network .isolates .query{stroke:currentColor;stroke-width:1.2}
.network .cut path{stroke:var(--text);stroke-width:2.5;stroke-linecap:round}
.network circle{fill:var(--card);stroke:var(--source);stroke-width:1.8}
.network text{font:11px system-ui,sans-serif;fill:var(--text);stroke:var(--card);stroke-width:3;paint-order:stroke}
.network p,.network ul{margin:2px 4px;font-size:12.5px}.network ul{display:flex;flex-wrap:wrap;gap:0 11px;padding:0;list-style:none}
.network li svg{margin-right:3px;vertical-align:-5px}
@media print{.network p,.network ul{font-size:10px}.network>svg{max-height:105mm}}`);

const classOf = ({ grade, isolates }: Pick<Graded, 'grade' | 'isolates'>) => (isolates ? `${grade} isolates` : grade);

const worstFirst = (all: readonly Graded[]) =>
  [...all.entries()].sort(
    ([, a], [, b]) => GRADES.indexOf(a.grade) - GRADES.indexOf(b.grade) || (b.share ?? 0) - (a.share ?? 0),
  );

/** The middle of a route's longest stretch, which is the most likely to be clear of nodes. */
function middleOf(route: readonly Pixel[]): Pixel {
  const [a, b] = greatest(pairs(route), ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1])) as [Pixel, Pixel];
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

function drawIn(name: string, room: Room, graph: Graph, sources: readonly number[], grading: Grading): Markup {
  const layout = layOut(graph, room);
  const wires = layout.routes.map((route, index) => {
    const link = grading.links?.[index];
    return markup`<path class="wire ${link && classOf(link)}" d="${pathOf(route)}">${link && markup`<title>${link.note}</title>`}</path>`;
  });
  const crosses = layout.routes.map((route, index) => {
    const note = grading.cuts?.[index];
    return (
      note && markup`<g class="cut" transform="${placed(layout, middleOf(route))}"><title>${note}</title>${CROSS}</g>`
    );
  });
  // In a crowd, the worst lie on top.
  const symbols = worstFirst(grading.nodes)
    .reverse()
    .map(
      ([node, graded]) =>
        markup`<g class="${classOf(graded)}" transform="${placed(layout, layout.points[node] as Pixel)}"><title>${graded.note}</title>${sources.includes(node) && SOURCE}${SYMBOLS[graded.grade]}</g>`,
    );
  const [width, height] = [Math.ceil(layout.width), Math.ceil(layout.height)];
  return markup`<svg class="${name}" width="${width}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${grading.caption}" style="--scale:${symbolScale(layout.cell).toFixed(2)}">${wires}${symbols}${crosses}${graph.names.map((_, node) => drawLabel(layout, node))}</svg>`;
}

function drawKey({ nodes, links = [], cuts = [], words }: Grading): Markup {
  const all = [...nodes, ...links];
  const item = (text: string, classes: string, symbol: Markup, hasWire = links.length > 0) =>
    markup`<li><svg width="${hasWire ? 38 : 20}" height="20" viewBox="-11 -11 ${hasWire ? 42 : 22} 22" aria-hidden="true">${hasWire && markup`<path class="wire ${classes}" d="M11 0H30"/>`}<g class="${classes}">${symbol}</g></svg>${text}</li>`;
  // The scale is always shown whole, so that a picture in one colour can be read too.
  const shown = GRADES.filter((one) => !['unsure', 'exempt'].includes(one) || all.some(({ grade }) => grade === one));
  return markup`<ul>${shown.map((grade) => item(words[grade], grade, SYMBOLS[grade]))}${all.some(({ isolates }) => isolates) && item(words.isolates ?? '', 'isolates', SYMBOLS.within)}${cuts.some(Boolean) && item('cut by a fault', 'cut', CROSS)}${item('grandmaster', '', SOURCE, false)}</ul>`;
}

/** The picture with its caption, key and styles. It is drawn for a broad box and a slim one, and CSS shows the one that fits. */
export function gradedPicture(network: Network, grading: Grading): Markup {
  const [, ...others] = network.domains.map(({ grandmaster }) => grandmaster);
  const root = network.roles === 'elected' ? winnerOf(network.nodes).id : network.grandmaster;
  const sources = [root, ...others];
  const graph: Graph = {
    names: network.nodes.map(({ id }) => nameOf(id, network.nodes)),
    links: network.links.map(({ nodes }) => nodes),
    root,
    notable: [
      ...sources,
      ...worstFirst(grading.nodes)
        .slice(0, 1)
        .map(([node]) => node),
    ],
  };
  const rooms = Object.entries(ROOMS).slice(0, graph.names.length > MAX_TWICE_DRAWN_NODES ? 1 : 2);
  return markup`<div class="network"><style>${STYLE}</style><p>${grading.caption}</p>${rooms.map(([name, room]) => drawIn(name, room, graph, sources, grading))}${drawKey(grading)}</div>`;
}
