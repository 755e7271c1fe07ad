// The content of one section of a report: its verdicts, headline figures, plots and tables.
import type { Finding } from '../../analyze/types.ts';
import { rulingsOf } from '../../results/limits/verdict.ts';
import type { Verdict } from '../../results/summary.ts';
import type { TextTable } from '../../support/text.ts';
import { isMet, worstResult } from '../../verdict/judge.ts';
import type { Ruling } from '../../verdict/wording.ts';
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

/** What a report shows of one input, whatever its kind. */
export interface Section {
  readonly label: string;
  readonly description: string;
  readonly findings?: readonly Finding[];
  /** The figures that stand for it in the overview. */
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
  readonly sections: readonly Section[];
}

export const judgementOf = (verdict: Verdict, asked: boolean): ShownVerdict => ({
  rulings: rulingsOf(verdict),
  asked,
  qualified: verdict.notJudged.length > 0,
});

/** The worst of these verdicts. */
export function gradeOf(...judgements: readonly ShownVerdict[]) {
  const result = worstResult(judgements.flatMap(({ rulings }) => rulings.map(({ result }) => result)));
  return isMet(result) && judgements.some(({ qualified }) => qualified) ? 'qualified' : result;
}
