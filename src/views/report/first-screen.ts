// The first screen and first printed page of a report, which can be handed on without the rest.
import { groups } from 'd3-array';
import { andList, counted } from '../../support/text.ts';
import { isMet, RESULTS, worstResult } from '../../verdict/judge.ts';
import { describeCovers } from '../../verdict/wording.ts';
import { Markup, markup } from '../plot/markup.ts';
import type { PlotSpec } from '../plot/spec.ts';
import { type Difference, few, settingsOf } from './differences.ts';
import { describeFindings, figure, gradeCell, RESULT_WORDS, tableOf } from './parts.ts';
import {
  gradeOf,
  gradeOfSection,
  type Input,
  type Section,
  type TitledTable,
  WORST_FEW,
  worstFirst,
} from './section.ts';

const distinct = (texts: readonly string[]) => [...new Set(texts)];
const rulingsIn = ({ judgements }: Section) => judgements.flatMap(({ rulings }) => rulings);
const resultOf = (section: Section) => worstResult(rulingsIn(section).map(({ result }) => result));

export const limitsIn = (section: Section): string =>
  (section.front?.limits ?? distinct(rulingsIn(section).map(({ title }) => title.replace(/^Limit of /, '')))).join(
    '; ',
  );

/** Why a section has its result, as a clause. */
function reasonOf(section: Section): string {
  const { front, headlines, judgements } = section;
  if (judgements.length === 0) return headlines[0]?.replace(': ', ' has ') ?? '';
  const result = resultOf(section);
  const ruling = [front?.deciding, ...rulingsIn(section)].find((ruling) => ruling?.result === result);
  return (result === 'unknown' ? ruling?.doubts[0]?.why : ruling?.found) ?? 'nothing was measured';
}

function sentenceOfOne(section: Section): string {
  const results = rulingsIn(section).map(({ result }) => result);
  const missed = results.filter((result) => result === 'missed').length;
  const limits = results.length === 1 ? 'its limit' : `its ${results.length} limits`;
  const verb = {
    met: `meets ${limits}`,
    missed: `misses ${missed < results.length ? `${missed} of ` : ''}${limits}`,
    unknown: 'cannot be judged',
  }[resultOf(section)];
  return `${section.label} ${section.judgements.length > 0 ? verb : 'was held to no limit'}: ${reasonOf(section)}.`;
}

/** Whether the first of the ranked sections is known to be the worst, and is not just the first of equals. */
const hasWorst = ([first, second]: readonly Section[]): boolean =>
  !!first?.judgements.length &&
  (first.front?.shareOfLimit !== undefined || !second || gradeOfSection(first) !== gradeOfSection(second));

/** The sections are ranked. */
function sentenceOfMany(sections: readonly Section[], noun: string): string {
  const [worst, total] = [sections[0] as Section, sections.length];
  const all = total === 2 ? `Both ${noun}s` : `All ${counted(total, noun)}`;
  const tally = groups(sections, (one) => (one.judgements.length > 0 ? resultOf(one) : 'none')).map(
    ([result, { length }], i) => {
      const verb = {
        met: length === 1 ? 'meets its limits' : 'meet their limits',
        missed: length === 1 ? 'misses a limit' : 'miss a limit',
        unknown: 'cannot be judged',
        none: `${length === 1 ? 'was' : 'were'} held to no limit`,
      }[result];
      const count = length === total ? all : i === 0 ? `${length} of the ${counted(total, noun)}` : length;
      return result !== 'none' && isMet(result) && i > 0 ? [] : `${count} ${verb}`;
    },
  );
  if (worst.judgements.length === 0) return `${andList(tally.flat())}.`;
  const which = { met: 'the closest is', missed: 'the worst is', unknown: 'one is' }[
    hasWorst(sections) ? resultOf(worst) : 'unknown'
  ];
  return `${andList(tally.flat())}; ${which} “${worst.label}”: ${worst.front?.sentence ?? `${reasonOf(worst)}.`}`;
}

/** All that qualifies a section's verdict, which must not be handed on without it. */
function caveatsOf(section: Section): string[] {
  const { warnings, findings = [] } = section;
  const rulings = rulingsIn(section);
  return distinct([
    ...warnings,
    ...(findings.length > 0 ? [`${describeFindings(findings)}.`] : []),
    ...rulings.flatMap(({ result, doubts }) => (result === 'unknown' && doubts[0] ? `${doubts[0].remedy}.` : [])),
    ...rulings.flatMap(({ notes = [] }) => notes),
    ...rulings.flatMap(({ covers }) => (covers ? describeCovers(covers) : [])).slice(0, 1),
  ]);
}

function describeLimits(sections: readonly Section[]): string {
  const alike = groups(sections, (section) => limitsIn(section) || 'none');
  const whose = (some: readonly Section[]) =>
    alike.length > 1
      ? `${few(
          some.map(({ label }) => label),
          2,
        )}: `
      : '';
  return few(
    alike.map(([limits, some]) => whose(some) + limits),
    4,
    '. ',
  );
}

function describeDifferences(differences: readonly Difference[]): string {
  const texts = differences.map(({ key, values }) => {
    const all = distinct([...values.values()]);
    return `${key} (${all.join().length > 80 ? `${all.length} variants` : few(all, 5)})`;
  });
  return few(texts, 6) || 'Nothing in their scenarios';
}

function ownCases({ title, table: [header = [], ...rows] }: TitledTable): Markup {
  const cell = (text: string) => {
    const result = RESULTS.find((each) => each === text);
    return result ? gradeCell(result) : markup`<td>${text}</td>`;
  };
  const shown = rows.slice(0, WORST_FEW).map((row) => markup`${row.map(cell)}`);
  return markup`<h2>${title}</h2><div class="scroll">${tableOf(header, shown)}</div>`;
}

function worstSections(ranked: readonly Section[], { differences, link }: Context): Markup {
  const hasOwnLimits = distinct(ranked.map(limitsIn)).length > 1;
  const rows = ranked.slice(0, WORST_FEW).map((section) => {
    const limits = hasOwnLimits && limitsIn(section) && markup`<div class="soft">limit: ${limitsIn(section)}</div>`;
    return markup`<td>${link(section)}<div class="soft">${few(settingsOf(section, differences), 3)}</div></td>
<td>${section.headlines[0]}${limits}</td>${gradeCell(gradeOfSection(section))}`;
  });
  const isRanked = hasWorst(ranked) || new Set(ranked.map(gradeOfSection)).size > 1;
  const [which, all] = isRanked ? ['worst', 'The worst first'] : ['first', 'The cases'];
  const title = ranked.length > WORST_FEW ? `The ${which} ${WORST_FEW} of ${ranked.length}` : all;
  return markup`<h2>${title}</h2>${tableOf(['case', 'figure', 'verdict'], rows, 'stacked')}`;
}

function pictureOf({ label, front }: Section, overlays: readonly PlotSpec[], isAlone: boolean): Markup | undefined {
  const picture = front?.picture?.();
  const overlay = picture instanceof Markup ? undefined : overlays.find(({ title }) => title === picture?.title);
  const drawn = picture && (picture instanceof Markup ? picture : figure(overlay ?? { ...picture, source: label }));
  return drawn && markup`<div class="picture">${!isAlone && !overlay && markup`<h2>${label}</h2>`}${drawn}</div>`;
}

export interface Context {
  readonly differences: readonly Difference[] | undefined;
  readonly overlays: readonly PlotSpec[];
  /** A section's name, which leads to the section if the report has it in full. */
  link(section: Section): Markup;
}

export function firstScreen(inputs: readonly Input[], context: Context): Markup {
  const sections = inputs.flatMap((input) => input.sections);
  const ranked = worstFirst(sections);
  const [lead, isAlone] = [ranked[0], sections.length === 1];
  if (!lead) return markup``;
  const sentence = isAlone
    ? (lead.front?.sentence ?? sentenceOfOne(lead))
    : sentenceOfMany(ranked, sections.length === inputs.length ? 'input' : 'case');
  const answer = inputs.length === 1 ? inputs[0]?.sentence : undefined;
  const grade = !answer && lead.judgements.length > 0 && gradeOf(...sections.flatMap(({ judgements }) => judgements));
  const [conclusion, ...more] = answer?.split(/(?<=\.) (?=[A-Z])/) ?? [sentence];
  const faults = few(lead.front?.faults?.filter((fault) => !lead.label.includes(fault)) ?? [], 3, '; ');
  const isWorst = !isAlone && hasWorst(ranked);
  const whose = isAlone ? '' : `${isWorst ? 'Worst case' : lead.label}: `;
  const facts = [
    ['The search', answer && [...more, sentence].join(' ')],
    ['Limits', describeLimits(sections)],
    ['What differs', context.differences && describeDifferences(context.differences)],
    ['Input', isAlone && lead.description],
    ['Worst case', isWorst && `${lead.label} (${lead.description})`],
    ['Its faults', faults],
  ];
  const caveats = caveatsOf(lead).join(' ');
  const cases = isAlone ? lead.front?.worst && ownCases(lead.front.worst) : worstSections(ranked, context);
  return markup`<header class="front"><h1>Time error report</h1>
<p class="conclusion ${grade || 'soft'}">${grade && markup`<b>${RESULT_WORDS[grade]}</b> `}<span>${conclusion}</span></p>
<dl>${facts.map(([term, text]) => !!text && markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>
<div class="cases">${cases}${caveats && markup`<p class="caveats ${grade === 'qualified' ? grade : 'soft'}">${whose}${caveats}</p>`}</div>
${pictureOf(lead, context.overlays, isAlone)}</header>`;
}
