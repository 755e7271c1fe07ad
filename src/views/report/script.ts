// The script that a report carries. It makes each drawn plot one that can be explored.
import { find } from '../plot/dom.ts';
import { PlotView } from '../plot/plot-view.ts';
import type { PlotSpec } from '../plot/spec.ts';

/** Two plots of this width stand side by side on paper, with text of a readable size. */
const PRINT_WIDTH = 480;

const plots = [...document.querySelectorAll('figure')].map((figure) => ({
  width: figure.clientWidth,
  figure,
  spec: JSON.parse(figure.querySelector('script')?.textContent ?? '') as PlotSpec,
}));
const views = plots.map(({ figure, spec, width }) => {
  const view = new PlotView(figure);
  view.show(spec, width || undefined);
  return view;
});

function redrawAll(width?: number): void {
  for (const view of views) view.fixWidth(width);
}

addEventListener('beforeprint', () => redrawAll(PRINT_WIDTH));
addEventListener('afterprint', () => redrawAll());
find('#hint').hidden = views.length === 0;
