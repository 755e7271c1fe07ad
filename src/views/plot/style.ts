// The colours and CSS of plots, in light and dark schemes.
import { cssFont, TEXT_FONT, TITLE_FONT } from './labels.ts';
import type { PlotSeries } from './spec.ts';

// The first five follow Okabe and Ito's palette, whose colours stay apart for colour-blind readers.
const LIGHT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b58100', '#6b8e00', '#6b4fbb', '#555'];
const DARK = ['#56b4e9', '#ff8a4c', '#2fc79b', '#e39cc4', '#e6b422', '#b5e04c', '#ab96f2', '#bbb'];

export const COLOUR_COUNT = LIGHT.length;

/** The class that sets an element's `color`. The palette's classes work outside a plot too. */
export const colourClass = (colour: NonNullable<PlotSeries['colour']>): string =>
  typeof colour === 'number' ? `c${colour % COLOUR_COUNT}` : colour;

const palette = (colours: readonly string[]) => colours.map((colour, i) => `.c${i}{color:${colour}}`).join('');

/** The colours of the live page, the report and their plots. Paper is always light. */
const THEME = [
  ':root{--page:#f2f4f7;--card:#fff;--border:#dce1e8;--grid:#e6eaef;--text:#17202c;--muted:#5a6675;',
  `--good:#0b7a66;--warn:#a35d00;--bad:#c0262d;--source:#6b46d1;--focus:#1f6fd6}${palette(LIGHT)}`,
  '@media screen and (prefers-color-scheme:dark){',
  ':root{--page:#0e1218;--card:#171d26;--border:#2b3442;--grid:#28303b;--text:#e4e9f0;--muted:#97a3b4;',
  `--good:#35c2a4;--warn:#f0b13e;--bad:#ff6b74;--source:#b29bff;--focus:#62a8ff}${palette(DARK)}}`,
].join('');

export const PLOT_STYLE = [
  THEME,
  `.plot{font:${cssFont(TEXT_FONT)}}.plot .paper{fill:var(--card)}.plot text{fill:var(--muted)}`,
  `.plot .title{fill:var(--text);font:${cssFont(TITLE_FONT)}}.plot .grid{stroke:var(--grid)}`,
  '.plot .muted{color:var(--muted)}.plot .good{color:var(--good)}.plot .warn{color:var(--warn)}',
  '.plot .alarm{color:var(--bad)}.plot .alarm text{fill:currentColor}.plot .caption{font-size:11px}',
  '.plot .limit text,.plot .notice{stroke:var(--card);stroke-width:3;paint-order:stroke}',
  '.plot .line{fill:none;stroke:currentColor;stroke-width:1.6;stroke-linejoin:round;stroke-linecap:round}',
  '.plot .dot{stroke:currentColor;stroke-width:5;stroke-linecap:round}.plot .dot.thin{stroke-width:2}',
  '.plot .line.thin{stroke-width:1}.plot .line.dashed{stroke-dasharray:5 4}.plot .guides{stroke-opacity:.5}',
  '.plot .bars{stroke:currentColor;stroke-width:10}.plot .span{fill:currentColor;fill-opacity:.1}',
  '.plot .band{fill:currentColor;fill-opacity:.18;stroke:currentColor;stroke-opacity:.18}',
  '.plot .legend rect{fill:none;pointer-events:all}.plot .off{opacity:.45;text-decoration:line-through}',
].join('');

/** The CSS of the parts that `PlotView` puts round a plot. */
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
