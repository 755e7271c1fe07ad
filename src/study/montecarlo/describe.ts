// Monte Carlo results as text and tables, for the terminal and the report.
import { worstHop } from '../../results/extremes.ts';
import { namesIn } from '../../results/limits/evidence.ts';
import { nameCell, tableOf } from '../../results/text/describe.ts';
import { counted, formatNs, type NamedNodes, type TextTable } from '../../support/text.ts';
import { formatShare } from '../share.ts';
import type { MonteCarloHop, MonteCarloResult, MonteCarloSweep } from './schema.ts';

const COLUMNS = [
  ['mean', 'meanNs'],
  ['sd', 'sdNs'],
  ['95% within', 'abs95Ns'],
  ['99%', 'abs99Ns'],
  ['99.9%', 'abs999Ns'],
  ['min', 'minNs'],
  ['max', 'maxNs'],
] as const;

const columnsOf = <Row>(hopOf: (row: Row) => MonteCarloHop | undefined) =>
  COLUMNS.map(([title, key]) => [title, (row: Row) => formatNs(hopOf(row)?.[key] ?? null)] as const);

export const describeMonteCarlo = ({ runs, seed, scenario }: MonteCarloResult): string =>
  `TE in ${counted(runs, 'Monte Carlo run')}, seed ${seed}, ${scenario.driftForms} forms`;

export const monteCarloTable = (hops: readonly MonteCarloHop[], nodes: NamedNodes): TextTable =>
  tableOf(hops, [
    ['hop', (hop) => `${hop.hop}`],
    ['node', (hop) => nameCell(hop, nodes)],
    ...columnsOf((hop: MonteCarloHop) => hop),
  ]);

type SweptPoint = MonteCarloSweep['points'][number];

/** A row for each point, at its worst hop. */
export const monteCarloSweepTable = (points: readonly SweptPoint[]): TextTable =>
  tableOf(points, [
    ['point', ({ set }) => set.join(' ')],
    ['runs', ({ runs }) => `${runs}`],
    ['worst hop', ({ hops }) => `${worstHop(hops)?.hop ?? '-'}`],
    ['node', (point) => nameCell(worstHop(point.hops), namesIn(point))],
    ...columnsOf(({ hops }: SweptPoint) => worstHop(hops)),
    ['beyond limit', ({ beyondLimit }) => formatShare(beyondLimit)],
    ['limit', ({ limit }) => limit?.result ?? '-'],
  ]);
