// What a plot shows. It is plain data, so that a report can carry it as JSON and draw it again in the browser.

export type AxisRange = readonly [low: number, high: number];

/** From the top left corner of a picture. */
export type Pixel = readonly [xPx: number, yPx: number];

export interface Axis {
  readonly label: string;
  /** Values in `ns` are written in the unit that suits each. Any other unit follows the number. */
  readonly unit?: string;
  readonly scale?: 'linear' | 'log';
  /** The usual size of a value. When the largest is far above it, a linear axis turns logarithmic beyond this size. */
  readonly knee?: number;
  /** Exact ends. By default they enclose the data, and zero too unless the axis is `log` or `tight`. */
  readonly range?: AxisRange;
  readonly tight?: boolean;
  /** Keeps ticks to whole numbers. */
  readonly whole?: boolean;
  /** Makes an axis of categories, which stand at 0, 1, 2 and so on. */
  readonly names?: readonly string[];
}

/** A null `y` breaks a line. A band lies between `y` and `yHigh`. */
export type PlotPoint = readonly [x: number, y: number | null, yHigh?: number | null];

export interface PlotSeries {
  /** Without one, the series stays out of the legend. Series that share one are shown and hidden together. */
  readonly label?: string;
  /** By default, `line`. `marked` is a line with a dot at each point. `bars` run from the y axis to each point. */
  readonly style?: 'line' | 'dashed' | 'thin' | 'marked' | 'dots' | 'band' | 'bars';
  /** An index into the palette, or a meaning. By default, the series' own index. */
  readonly colour?: number | 'muted' | 'good' | 'warn' | 'alarm';
  /** In ascending order of x, unless they are bars. */
  readonly points: readonly PlotPoint[];
}

/** An event, or a stretch of the x axis if it has a `to`. */
export interface Mark {
  readonly from: number;
  readonly to?: number;
  readonly label: string;
  /** Shown under the pointer. */
  readonly detail: string;
  /** For a stretch that is no fault, such as start-up. */
  readonly muted?: boolean;
}

/** Events of one kind. They have a row of their own above the plot, so that no crowd of others hides their label. */
interface MarkRow {
  readonly label: string;
  /** Values of x. They do not stretch the axis. */
  readonly at: readonly number[];
  /** How many there were, with those whose place is not known. */
  readonly count: number;
}

export interface Limit {
  readonly y: number;
  readonly label: string;
}

export interface PlotSpec {
  readonly title: string;
  /** The run or file that it is of. Downloads name it. */
  readonly source?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly PlotSeries[];
  readonly marks?: readonly Mark[];
  readonly markRows?: readonly MarkRow[];
  /** Level lines. One that would flatten the data is named at the plot's edge instead. */
  readonly limits?: readonly Limit[];
  /** Stands in the middle, to say why the plot is empty. */
  readonly notice?: string | undefined;
  /** Says how the points differ from the data behind them. It goes with every download. */
  readonly caption?: string | undefined;
}

/** How a reader is looking at a plot. */
export interface View {
  readonly width: number;
  /** Of the area between the axes. */
  readonly height: number;
  readonly titled: boolean;
  readonly zoom?: { readonly x: AxisRange; readonly y?: AxisRange | undefined } | undefined;
  /** Labels of series. */
  readonly hidden?: ReadonlySet<string>;
}
