// The content of one section of a report: its verdicts, headline figures, plots and tables.

import { sort } from 'd3-array';
import type { AnalyzeOptions } from '../../analyze/options.ts';
import type { Finding } from '../../analyze/types.ts';
import { rulingsOf } from '../../results/limits/verdict.ts';
import type { Verdict } from '../../results/summary.ts';
import type { NamedNodes, TextTable } from '../../support/text.ts';
import { isMet, RESULTS, worstResult } from '../../verdict/judge.ts';
import type { Ruling } from '../../verdict/wording.ts';
import type { Markup } from '../plot/markup.ts';
import type { PlotSpec } from '../plot/spec.ts';

export interface ShownVerdict {
  readonly rulings: readonly Ruling[];
  /** By a flag of the command, whose exit status it then sets. */
  readonly asked: boolean;
  /** Something that was not judged is beyond the limit, so "met" comes with a warning. */
  readonly qualified?: boolean;
}

export interface TitledTable {
  readonly title: string;
  readonly table: TextTable;
  /** Shown without a click, and so printed. */
  readonly open?: boolean;
}

/** A section's part of the first screen. Its result is that of its `judgements`, so the two cannot disagree. */
export interface Front {
  /** The conclusion, in one sentence. By default it is made from the rulings, or with none from the headlines. */
  readonly sentence?: string | undefined;
  /** The ruling that comes nearest to its limit, for that default sentence. By default, the first with the worst result. */
  readonly deciding?: Ruling | undefined;
  /** What it was held to, each such as "1us on TE". By default, the titles of the rulings. */
  readonly limits?: readonly string[] | undefined;
  /** What was done to the network, in words. */
  readonly faults?: readonly string[] | undefined;
  /** The largest value over its limit. It ranks sections that have the same result. */
  readonly shareOfLimit?: number | undefined;
  /**
   * Called only for the section that leads. Markup brings its own `<style>`. A plot gives way to the overlay that has
   * its title, if there is one.
   */
  readonly picture?: (() => Markup | PlotSpec | undefined) | undefined;
  /** Its cases, worst first. The first few are shown. A cell that is a result, such as `missed`, gets its colour. */
  readonly worst?: TitledTable | undefined;
}

/** What a report shows of one input, whatever its kind. */
export interface Section {
  readonly label: string;
  /** What the page calls it among the sections of its input. The terminal and JUnit keep to `label`. */
  readonly title?: string | undefined;
  readonly description: string;
  readonly front?: Front;
  readonly findings?: readonly Finding[];
  /** The figures that stand for it in the overview. The first stands for it among the worst cases. */
  readonly headlines: readonly string[];
  readonly judgements: readonly ShownVerdict[];
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly plots: readonly PlotSpec[];
  /** Those of several sections that share a title are drawn as one. */
  readonly overlays: readonly PlotSpec[];
  readonly tables: readonly TitledTable[];
  readonly scenario?: unknown;
}

/** One file or folder. A sweep has a section for each point, and plots and a table over all of them. */
export interface Input extends Partial<Pick<Section, 'notes' | 'plots' | 'tables'>> {
  readonly label: string;
  /** A conclusion on all its sections, such as the answer of a search, which must try values that miss. */
  readonly sentence?: string | undefined;
  readonly sections: readonly Section[];
}

/** A JSON file of results, and what the command asks of it. */
export interface Source {
  readonly path: string;
  readonly label: string;
  readonly options: AnalyzeOptions;
  /** Whether a device's log is among the inputs. */
  readonly withOffset: boolean;
}

export const judgementOf = (verdict: Verdict, nodes: NamedNodes, asked: boolean): ShownVerdict => ({
  rulings: rulingsOf(verdict, nodes),
  asked,
  qualified: verdict.notJudged.length > 0,
});

/** The worst of these verdicts. */
export function gradeOf(...judgements: readonly ShownVerdict[]) {
  const result = worstResult(judgements.flatMap(({ rulings }) => rulings.map(({ result }) => result)));
  return isMet(result) && judgements.some(({ qualified }) => qualified) ? 'qualified' : result;
}

export type Grade = ReturnType<typeof gradeOf>;

/** Undefined if it was held to nothing. */
export const gradeOfSection = ({ judgements }: Section): Grade | undefined =>
  judgements.length > 0 ? gradeOf(...judgements) : undefined;

/** How many cases the first screen lists. */
export const WORST_FEW = 5;

/** Missed, unknown, met with a warning, met and not judged, and within each by how much of the limit was used. */
export function worstFirst(sections: readonly Section[]): Section[] {
  const rankOf = (grade: Grade | undefined) =>
    grade ? ['missed', 'unknown', 'qualified', ...RESULTS].indexOf(grade) : 9;
  return sort(
    sections,
    (section) => rankOf(gradeOfSection(section)),
    ({ front }) => -(front?.shareOfLimit ?? 0),
  );
}
