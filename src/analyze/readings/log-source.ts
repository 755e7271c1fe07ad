// Turns the samples of one source in a daemon's log into series for the statistics and the verdict.
import type { Life, Log, LogRole, LogSample } from '../../formats/logs/log.ts';
import { Moments } from '../../stats/moments.ts';
import type { Series } from '../../stats/series.ts';
import { SeriesBuilder } from '../../stats/series-builder.ts';
import { shown } from '../../support/refusal.ts';
import type { Doubt } from '../../verdict/ledger.ts';
import { figuresOf } from '../figure.ts';
import type { Measurement } from '../types.ts';
import { phaseFromFrequency } from './from-frequency.ts';

/** One quantity that is analyzed, and how to take it from a sample. */
export interface Reading {
  /** A `frequency` is integrated to phase, unlike an adjustment. */
  readonly role: LogRole | 'frequency';
  readonly name: string;
  of(sample: LogSample): number | undefined;
}

export const ALL_ZERO = {
  why: 'every offset is exactly 0, as a program logs when it measures nothing',
  remedy: 'Give it a source of time, or choose another with --channel',
};

const isFrequency = (role: Reading['role']): boolean => role === 'adjustment' || role === 'frequency';

/** A program may go on from samples to summaries, or back, which is no silence. So one series hands over to the next. */
function handedOver(series: Series, all: readonly Series[]): Series {
  const other = all.find((each) => each !== series && each.quantity === 'offset');
  if (series.quantity !== 'offset' || !other) return series;
  const { timesNs } = other;
  const [firstNs = 0, lastNs = 0] = [series.timesNs[0], series.timesNs.at(-1)];
  const next = timesNs.findIndex((timeNs) => timeNs > lastNs);
  // A summary stands for the time before it, which is as long as the time to the next.
  const takenOverNs = 2 * (timesNs[next] as number) - (timesNs[next + 1] ?? Infinity);
  return {
    ...series,
    ...((timesNs[0] as number) < firstNs && { startNs: undefined }),
    ...(next >= 0 && { endNs: Math.max(lastNs, takenOverNs) }),
  };
}

/** Gathers the samples of one source of a log, and the time for which it should have them. */
export class LogSource {
  rows = 0;
  /** Rows with no reading. */
  idleRows = 0;
  /** Since its last reading, the program has said that it has no source of time. */
  isLost = false;
  firstNs = Infinity;
  lastNs = -Infinity;
  /** Of its last row, with a reading or without. */
  private latestNs = -Infinity;
  private lockedNs = Infinity;
  private wasLostAtFirst = false;
  private readonly builders: SeriesBuilder[];
  private readonly frequencies = { locked: new Moments(), all: new Moments() };
  /** These have a value for each offset, or none. */
  private readonly polls: SeriesBuilder;
  private readonly uncorrected: SeriesBuilder;

  constructor(
    private readonly name: string,
    private readonly readings: readonly Reading[],
  ) {
    const first = new SeriesBuilder();
    this.builders = readings.map((_, i) => (i === 0 ? first : new SeriesBuilder(first)));
    [this.polls, this.uncorrected] = [new SeriesBuilder(first), new SeriesBuilder(first)];
  }

  idle(timeNs: number, isLost: boolean): void {
    // What only the whole log shows has no time, and is no row.
    if (!Number.isNaN(timeNs)) this.idleRows++;
    this.isLost ||= isLost;
    if (timeNs > this.latestNs) this.latestNs = timeNs;
  }

  /** Returns false if it has none of the readings. */
  add(sample: LogSample): boolean {
    const { timeNs, state, pollNs, pendingNs } = sample;
    let hasReading = false;
    for (let i = 0; i < this.readings.length; i++) {
      const { role, of } = this.readings[i] as Reading;
      const value = of(sample);
      if (value === undefined) continue;
      hasReading = true;
      if (role !== 'adjustment') this.builders[i]?.add(timeNs, value, state === 'locked' ? state : 'unlocked');
      if (isFrequency(role)) this.frequencies.all.add(value);
      if (isFrequency(role) && state === 'locked') this.frequencies.locked.add(value);
      if (role === 'offset' && pollNs) this.polls.add(timeNs, pollNs);
      if (role === 'offset' && pendingNs !== undefined) this.uncorrected.add(timeNs, value + pendingNs);
    }
    if (!hasReading) return false;
    if (this.rows++ === 0) [this.firstNs, this.wasLostAtFirst] = [timeNs, this.isLost];
    if (state !== 'unlocked' && timeNs < this.lockedNs) this.lockedNs = timeNs;
    this.lastNs = timeNs;
    this.isLost = false;
    return true;
  }

  /** The file lasts from `startNs` to `endNs`. `notes` is told what a user should know of the series. */
  finish(
    log: Log,
    startNs: number,
    endNs: number,
    notes: Set<string>,
    times?: Doubt,
  ): Pick<Measurement, 'series' | 'figures'> {
    const { readings, builders, polls, uncorrected } = this;
    const life = log.lifeOf?.(this.name);
    if (life && life.hosts.length > 1) {
      const hosts = life.hosts.slice(0, 5).map(shown).join(' and then ');
      notes.add(
        `The samples of ${this.name} come from ${hosts}. If those are different clocks, give each its own file.`,
      );
    }
    const coverage = this.coverage(life, startNs, endNs);
    const nameOf = ({ name }: Reading) => `${this.name} ${name}`.trim();
    // A source with no offsets still gives a series, so that no limit is met without it.
    const hasOffsets = readings.some(({ role }, i) => role !== 'delay' && builders[i]?.length);
    const series = readings.flatMap((reading, i): Series[] => {
      const [{ role }, name, builder] = [reading, nameOf(reading), builders[i] as SeriesBuilder];
      if (role === 'adjustment' || (builder.length === 0 && (hasOffsets || i > 0))) return [];
      if (role === 'frequency') return [{ ...phaseFromFrequency(name, builder, startNs, { times }), ...coverage }];
      const { timesNs, valuesNs, unlocked = [] } = builder.finish(startNs);
      const neverLocks = unlocked[0]?.start === 0 && unlocked[0].end === builder.length;
      if (neverLocks && role === 'offset')
        notes.add(`The servo behind "${name}" never reports a lock, as when it runs free, so every sample counts.`);
      if (builder.length === 0) notes.add(`The file has no reading of "${name}".`);
      else if (log.notes?.[role]) notes.add(log.notes[role]);
      const quantity = role === 'max' ? 'offset' : role;
      const isAllZero = quantity === 'offset' && builder.length > 0 && !valuesNs.some(Boolean);
      const kind = {
        summarized: role === 'max',
        polled: log.polls,
        assumed: { times, values: isAllZero ? ALL_ZERO : undefined },
      };
      const own = role === 'offset' && {
        pollsNs: polls.finish().valuesNs,
        ...(uncorrected.length > 0 && { uncorrectedNs: uncorrected.finish().valuesNs }),
      };
      return [
        { name, quantity, timesNs, valuesNs, unlocked: neverLocks ? [] : unlocked, ...kind, ...own, ...coverage },
      ];
    });
    const { locked, all } = this.frequencies;
    const figures = readings
      .filter(({ role }) => isFrequency(role))
      .flatMap((reading) => figuresOf(nameOf(reading), 'ppm', locked.count > 0 ? locked : all));
    return { series: series.map((each) => handedOver(each, series)), figures };
  }

  /** A program takes time to find its source, and that is its start-up. A lock that follows a loss is not the first. */
  private coverage(life: Life | undefined, startNs: number, endNs: number): Pick<Series, 'startNs' | 'endNs' | 'lock'> {
    const { firstNs, lastNs, lockedNs } = this;
    const leftNs = firstNs + (life?.leftS ?? Infinity) * 1e9;
    const showsLock = lockedNs < leftNs && (lockedNs > firstNs || this.wasLostAtFirst || life?.startsUp);
    const ownEndNs = life ? Math.max(lastNs + life.afterS * 1e9, this.latestNs) : endNs;
    return {
      ...(showsLock && { lock: { atS: (lockedNs - startNs) / 1e9, lastS: (lastNs - startNs) / 1e9 } }),
      ...(leftNs < firstNs && { startNs: leftNs - startNs }),
      endNs: this.isLost ? Infinity : Math.max(0, ownEndNs - startNs),
    };
  }
}
