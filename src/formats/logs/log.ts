// What the reader of each program gives: its samples, and the events that its other lines report.
/** In ns, but `adjustment` in ppm. `max` is the largest offset in one of a program's summaries. */
export type LogRole = 'offset' | 'max' | 'delay' | 'adjustment' | 'phase';

interface Line {
  readonly line: number;
  /** From any origin. NaN if the line has no time. */
  readonly timeNs: number;
  /** Empty if the program has only one. */
  readonly source: string;
}

/** A line that is meant to hold measurements. It has no offset, delay or other value if the program measured nothing. */
export interface LogSample extends Line, Readonly<Partial<Record<LogRole, number>>> {
  readonly kind: 'sample';
  /** In holdover a servo is not locked, but has been. */
  readonly state: 'locked' | 'unlocked' | 'holdover';
  /** The interval at which the source is polled, if the line states it. */
  readonly pollNs?: number;
  /** How far ahead the clock still is, beside its offset, as earlier offsets are only slewed away. */
  readonly pendingNs?: number;
  /** One for each of the log's columns, for a user who chooses one that has no role. */
  readonly cells?: readonly string[];
}

export type SampleValues = Partial<Omit<LogSample, keyof Line | 'kind'>>;

export type Trouble = 'tx-timestamp-timeout' | 'port-faulty' | 'clock-jump' | 'grandmaster-change' | 'holdover';

export type Entry =
  | LogSample
  /** The program says that it has no source of time. */
  | (Line & { readonly kind: 'lost' })
  | (Line & { readonly kind: 'trouble'; readonly type: Trouble })
  /** The line may hold an offset or hide one. `doubt` is a clause that says why, unless it was just not understood. */
  | { readonly kind: 'hole'; readonly line: number; readonly text: string; readonly doubt?: string }
  | { readonly kind: 'other' };

/** What a whole log shows of one source, from lines other than its samples. */
export interface Life {
  /** It found its grandmaster before its first sample. */
  readonly startsUp: boolean;
  /** When it first left the state SLAVE, counted from its first sample. Negative if that was earlier. */
  readonly leftS: number;
  /** For how long the log goes on after its last sample. */
  readonly afterS: number;
  /** The hosts, containers or files that had samples under its name, one after another. */
  readonly hosts: readonly string[];
}

export interface LogColumn {
  /** With its unit. */
  readonly heading: string;
  readonly role?: LogRole;
}

/** The log of a known program. It can be read once. */
export interface Log {
  readonly path: string;
  /** Such as "a chrony tracking log". */
  readonly name: string;
  /** As `column` counts them. */
  readonly columns: readonly LogColumn[];
  /** The program makes its interval longer and shorter as it goes. */
  readonly polls?: boolean;
  /** What a user should know of the column with that role, as a sentence. */
  readonly notes?: Partial<Record<LogRole, string>>;
  readonly entries: Iterable<Entry>;
  /** Known once the entries are read. Without it, every source should last to the end of the file. */
  lifeOf?(source: string): Life;
}

/** Every sample is made here, as V8 reads millions of objects of one shape several times as fast. */
export const sampleOf = (line: number, timeNs: number, source: string, own: SampleValues): LogSample => ({
  kind: 'sample',
  line,
  timeNs,
  source,
  state: own.state ?? 'locked',
  offset: own.offset,
  max: own.max,
  delay: own.delay,
  adjustment: own.adjustment,
  phase: own.phase,
  pollNs: own.pollNs,
  pendingNs: own.pendingNs,
  cells: own.cells,
});

export const OTHER = { kind: 'other' } as const;
