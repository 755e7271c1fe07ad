import { formatDuration } from '../scenario/units.ts';
import { MEASURE_NAMES, type Measure } from './measures.ts';
import type { Episode, Finding, Verdict } from './summary.ts';
import { formatNs, formatS, numberList } from './text.ts';

const LARGEST: Readonly<Record<Measure, string>> = {
  te: 'max|TE|',
  filtered: 'the largest filtered TE',
  clock: 'the largest clock error',
  jump: 'the largest clock step',
};

function describeWorst({ measure, maxAbsNs, hop, node, during }: Finding): string {
  if (maxAbsNs === null) return `no ${MEASURE_NAMES[measure]} was measured`;
  if (measure === 'jump' && maxAbsNs === 0) return 'no clock was stepped';
  const what =
    measure === 'te' && during === 'holdover' ? 'the clock error, which stands in for TE,' : LARGEST[measure];
  const when = during === null ? '' : during === 'holdover' ? ' in holdover' : ' during its start-up';
  return `${what} is ${formatNs(maxAbsNs)}, at hop ${hop}${node === hop ? '' : ` (node ${node})`}${when}`;
}

export function describeEpisodes(noun: string, [first, ...later]: readonly Episode[]): string {
  if (!first) return '';
  const seed = first.seed === undefined ? '' : ` with seed ${first.seed}`;
  const again = later.length > 0 ? `, and ${later.length === 1 ? 'once' : `${later.length} times`} more` : '';
  return `${numberList(noun, first.nodes)} from ${formatS(first.fromS)} to ${formatS(first.toS)}${seed}${again}`;
}

function whyUnknown({ measure, maxAbsNs }: Finding, { nodesWithoutTe, unmeasured, incomplete }: Verdict): string {
  const name = measure === 'jump' ? 'clock' : MEASURE_NAMES[measure];
  if (incomplete) return 'these results are from an earlier ptpemu, which kept too little. Run the scenario again';
  if (maxAbsNs === null) return `no ${name} is known after the settling time`;
  if (unmeasured.length > 0) return `nothing is known of the time at ${describeEpisodes('node', unmeasured)}`;
  return `no ${name} is known after the settling time at ${numberList('node', nodesWithoutTe)}`;
}

function describeFinding(finding: Finding, verdict: Verdict): string {
  const { limitNs, measure } = finding;
  const limit = `Limit of ${formatDuration(limitNs)}${measure === 'te' ? '' : ` on ${MEASURE_NAMES[measure]}`}`;
  if (finding.result === 'missed')
    return `${limit} missed, first at hop ${finding.firstHopOver}: ${describeWorst(finding)}.`;
  if (verdict.splits.length > 0) return `${limit} missed, though ${describeWorst(finding)}.`;
  if (finding.result === 'met') return `${limit} met: ${describeWorst(finding)}.`;
  return `${limit} cannot be judged: ${whyUnknown(finding, verdict)}.`;
}

export const describeShortOfCycle = ({ judgedS, cycleS }: NonNullable<Verdict['shortOfCycle']>): string =>
  `The ${formatS(judgedS)} judged are too short to cover the oscillators' cycle of ${formatS(cycleS)}, ` +
  'so a longer run may find larger errors.';

/** One line, so that what qualifies a verdict cannot be parted from it. */
export function describeVerdict(verdict: Verdict): string {
  const { judged, notJudged, splits, shortOfCycle, result } = verdict;
  const [other] = notJudged;
  return [
    ...judged.map((finding) => describeFinding(finding, verdict)),
    splits.length > 0 && `The network was split between ${describeEpisodes('grandmaster', splits)}.`,
    other && `Not judged, but beyond ${formatDuration(other.limitNs)}: ${notJudged.map(describeWorst).join('; ')}.`,
    shortOfCycle && result !== 'unknown' && describeShortOfCycle(shortOfCycle),
  ]
    .filter(Boolean)
    .join(' ');
}
