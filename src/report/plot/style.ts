// The first five follow Okabe and Ito's palette, whose colours stay apart for colour-blind readers.
const LIGHT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b58100', '#6b8e00', '#6b4fbb', '#555'];
const DARK = ['#56b4e9', '#ff8a4c', '#2fc79b', '#e39cc4', '#e6b422', '#b5e04c', '#ab96f2', '#bbb'];

export const COLOUR_COUNT = LIGHT.length;

const palette = (colours: readonly string[]) => colours.map((colour, i) => `.plot .c${i}{color:${colour}}`).join('');

/** Each plot carries it, so that it also stands alone as an SVG file. */
export const PLOT_STYLE = [
  '.plot{--ink:#1c2128;--soft:#59636e;--grid:#e3e7eb;--paper:#fff;--alarm:#c0262d;font:12px system-ui,sans-serif}',
  palette(LIGHT),
  '.plot .paper{fill:var(--paper)}.plot text{fill:var(--soft)}',
  '.plot .title{fill:var(--ink);font-size:14px;font-weight:600}.plot .grid{stroke:var(--grid)}',
  '.plot .muted{color:var(--soft)}.plot .alarm{color:var(--alarm)}.plot text.alarm{fill:currentColor}',
  '.plot .line{fill:none;stroke:currentColor;stroke-width:1.6;stroke-linejoin:round;stroke-linecap:round}',
  '.plot .thin{stroke-width:1}.plot .dashed{stroke-dasharray:5 4}.plot .dot{fill:currentColor}',
  '.plot .band{fill:currentColor;fill-opacity:.18}.plot .span{fill:currentColor;fill-opacity:.1}',
  '@media (prefers-color-scheme:dark){',
  '.plot{--ink:#e6edf3;--soft:#9aa5b1;--grid:#2b323b;--paper:#161b22;--alarm:#ff7b72}',
  `${palette(DARK)}}`,
].join('');
