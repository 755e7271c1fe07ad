import type { Series } from './spec.ts';

// The first five follow Okabe and Ito's palette, whose colours stay apart for colour-blind readers.
const LIGHT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b58100', '#6b8e00', '#6b4fbb', '#555'];
const DARK = ['#56b4e9', '#ff8a4c', '#2fc79b', '#e39cc4', '#e6b422', '#b5e04c', '#ab96f2', '#bbb'];

export const COLOUR_COUNT = LIGHT.length;

/** The class that sets an element's `color`. The palette's classes work outside a plot too. */
export const colourClass = (colour: NonNullable<Series['colour']>): string =>
  typeof colour === 'number' ? `c${colour % COLOUR_COUNT}` : colour;

const palette = (colours: readonly string[]) => colours.map((colour, i) => `.c${i}{color:${colour}}`).join('');

export const PLOT_STYLE = [
  '.plot{--ink:#1c2128;--soft:#59636e;--grid:#e3e7eb;--paper:#fff;--good:#0f8570;--warn:#b86a00;--alarm:#c0262d}',
  palette(LIGHT),
  '.plot{font:12px system-ui,sans-serif}.plot .paper{fill:var(--paper)}.plot text{fill:var(--soft)}',
  '.plot .title{fill:var(--ink);font-size:14px;font-weight:600}.plot .grid{stroke:var(--grid)}',
  '.plot .muted{color:var(--soft)}.plot .good{color:var(--good)}.plot .warn{color:var(--warn)}',
  '.plot .alarm{color:var(--alarm)}.plot .alarm text{fill:currentColor}.plot .caption{font-size:11px}',
  '.plot .limit text,.plot .notice{stroke:var(--paper);stroke-width:3;paint-order:stroke}',
  '.plot .line{fill:none;stroke:currentColor;stroke-width:1.6;stroke-linejoin:round;stroke-linecap:round}',
  '.plot .dot{stroke:currentColor;stroke-width:5;stroke-linecap:round}.plot .dot.thin{stroke-width:2}',
  '.plot .line.thin{stroke-width:1}.plot .line.dashed{stroke-dasharray:5 4}.plot .guides{stroke-opacity:.5}',
  '.plot .bars{stroke:currentColor;stroke-width:10}.plot .span{fill:currentColor;fill-opacity:.1}',
  '.plot .band{fill:currentColor;fill-opacity:.18;stroke:currentColor;stroke-opacity:.18}',
  '.plot .legend rect{fill:none;pointer-events:all}.plot .off{opacity:.45;text-decoration:line-through}',
  '@media screen and (prefers-color-scheme:dark){',
  '.plot{--ink:#e6edf3;--soft:#9aa5b1;--grid:#2b323b;--paper:#171d26;--good:#35c2a4;--warn:#f0b13e;--alarm:#ff7b72}',
  `${palette(DARK)}}`,
].join('');

/** For the parts that `PlotView` puts round a plot. */
export const PLOT_VIEW_STYLE = [
  '.plot-view{position:relative;margin:0;min-width:0}.plot-view .plot{display:block;width:100%}',
  '.plot-canvas{touch-action:pan-y pinch-zoom;-webkit-user-select:none;user-select:none;cursor:crosshair}',
  '.plot-canvas .legend{cursor:pointer}',
  '.plot-cursor{position:absolute;pointer-events:none;background:#8883;outline:.5px solid #888}',
  '.plot-readout{position:absolute;z-index:1;box-sizing:border-box;width:max-content;max-width:100%;padding:5px 8px;',
  'border:1px solid #8886;border-radius:6px;background:Canvas;color:CanvasText;font-size:12px;pointer-events:none;',
  'overflow-wrap:anywhere}.plot-readout span{margin-right:5px}',
  '.plot-tools{position:absolute;right:8px;display:flex;gap:4px}.plot-reset{position:absolute;right:26px}',
  '.plot-view button{height:24px;padding:0 7px;border:1px solid #8886;border-radius:6px;background:Canvas;',
  'color:CanvasText;font:11px system-ui,sans-serif;cursor:pointer}',
  '@media print{.plot-tools,.plot-reset,.plot-cursor,.plot-readout{display:none}}',
].join('');
