import { mkdirSync, writeFileSync } from 'node:fs';
import { packagePath } from '../../src/support/package-path.ts';
import { svgFile } from '../../src/views/plot/plot.ts';
import type { PlotPoint, PlotSpec } from '../../src/views/plot/spec.ts';

type Cell = string | number;

export const table = (header: readonly string[], rows: readonly (readonly Cell[])[]): string =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** Three figures, or the whole number if it has more. */
export function figure(value: number | null | undefined): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw new Error(`expected a result, but got ${value}`);
  return (Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3)).replace('-', '−');
}

export function difference(ours: number | null | undefined, theirs: number): string {
  const percent = 100 * ((ours ?? Number.NaN) / theirs - 1);
  return `${percent <= -0.05 ? '−' : '+'}${Math.abs(percent).toFixed(Math.abs(percent) < 9.95 ? 1 : 0)}%`;
}

const isNear = (ours: number | null | undefined, theirs: number, tolerance: number): boolean =>
  Math.abs((ours ?? Number.NaN) / theirs - 1) <= tolerance;

export const byHop = <Hop extends { hop: number }>(
  hops: readonly Hop[],
  read: (hop: Hop) => number | null,
): PlotPoint[] => hops.map((hop) => [hop.hop, read(hop)]);

export const HOP_AXIS = { label: 'Hop', whole: true };

export interface Tally {
  total: number;
  readonly misses: string[];
}

/** Writes a section's plots. It counts checks against a reference apart from the results that a publication prints. */
export class Page {
  readonly checks: Tally = { total: 0, misses: [] };
  readonly printed: Tally = { total: 0, misses: [] };

  /** Returns `text`, in bold if the check failed. */
  check(what: string, passed: boolean, text: string, tally = this.checks): string {
    tally.total++;
    if (!passed) tally.misses.push(`${what}: ${text}`);
    return passed ? text : `**${text}**`;
  }

  /** Our difference from a value that the publication prints, in bold if we do not reproduce it. */
  reproduce(what: string, ours: number | null | undefined, published: number, tolerance: number): string {
    return this.check(what, isNear(ours, published, tolerance), difference(ours, published), this.printed);
  }

  /** The cells for our value, theirs and the difference. `tolerance` is a part of theirs. */
  compare(what: string, ours: number | null | undefined, theirs: number, tolerance: number): [string, string, string] {
    const label = `${what} (${figure(ours)} against ${figure(theirs)}, tolerance ${100 * tolerance}%)`;
    return [
      figure(ours),
      `${Number(theirs.toPrecision(5))}`.replace('-', '−'),
      this.check(label, isNear(ours, theirs, tolerance), difference(ours, theirs)),
    ];
  }

  /** Returns the Markdown that shows it. */
  plot(name: string, spec: PlotSpec): string {
    mkdirSync(packagePath('docs', 'validation'), { recursive: true });
    writeFileSync(packagePath('docs', 'validation', `${name}.svg`), svgFile(spec));
    return `![${spec.title}](validation/${name}.svg)`;
  }
}
