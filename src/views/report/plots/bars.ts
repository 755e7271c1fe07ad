// A plot of named bars.
import type { PlotPoint, PlotSpec } from '../../plot/spec.ts';

export type Bar = readonly [name: string, ...valuesNs: (number | null)[]];

/** The first row stands at the top. Each has a bar for each of `labels`, unless that value is unknown. */
export function barPlot(title: string, xLabel: string, labels: readonly string[], bars: readonly Bar[]): PlotSpec {
  const rows = bars.toReversed();
  const series = labels.map((label, column) => ({
    label,
    style: 'bars' as const,
    points: rows.flatMap(([, ...valuesNs], row): PlotPoint[] => {
      const ns = valuesNs[column];
      return typeof ns === 'number' ? [[ns, row + 0.36 * ((labels.length - 1) / 2 - column)]] : [];
    }),
  }));
  return { title, x: { label: xLabel, unit: 'ns' }, y: { label: '', names: rows.map(([name]) => name) }, series };
}
