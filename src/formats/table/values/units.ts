// Recognizes units of time, frequency and temperature in a table's headings and titles.
import { shown } from '../../../support/refusal.ts';

/** The units that a column may be in, each with the words that name it and its size in the base unit. */
export type Units = Readonly<Record<string, readonly [word: RegExp, toBase: (value: number) => number]>>;

/** The base unit is ns. */
export const TIME_UNITS: Units = {
  ps: [/^(ps|psec|picoseconds?)$/, (ps) => ps / 1e3],
  ns: [/^(ns|nsecs?|nanos|nanoseconds?)$/, (ns) => ns],
  us: [/^(us|usecs?|micros|microseconds?)$/, (us) => us * 1e3],
  ms: [/^(ms|msecs?|millis|milliseconds?)$/, (ms) => ms * 1e6],
  s: [/^(s|secs?|seconds?|sekunden?|secondes?|sod|tow)$/, (s) => s * 1e9],
  min: [/^(mins?|minutes?|minuten|minutos?)$/, (minutes) => minutes * 60e9],
  h: [/^(h|hrs?|hours?|stunden?|heures?|horas?)$/, (hours) => hours * 3600e9],
  d: [/^(d|days?|m?jd|doy)$/, (days) => days * 86_400e9],
};

export const unitNs = (unit: string): number => TIME_UNITS[unit]?.[1](1) ?? Number.NaN;

/** A phase is never given in minutes, and "min" in its heading is a minimum. */
export const PHASE_UNITS: Units = Object.fromEntries(Object.entries(TIME_UNITS).slice(0, 5));

/** The base unit is ppm. */
export const FREQUENCY_OFFSET_UNITS: Units = {
  ppm: [/^ppm$/, (ppm) => ppm],
  ppb: [/^ppb$/, (ppb) => ppb / 1e3],
  ppt: [/^ppt$/, (ppt) => ppt / 1e6],
  fraction: [/^fraction(al)?$/, (fraction) => fraction * 1e6],
};

/** The base unit is Hz. */
export const FREQUENCY_UNITS: Units = {
  uHz: [/^(uhz|microhertz)$/, (uHz) => uHz / 1e6],
  mHz: [/^millihertz$/, (mHz) => mHz / 1e3],
  Hz: [/^(hz|hertz)$/, (hz) => hz],
  kHz: [/^khz$/, (kHz) => kHz * 1e3],
  MHz: [/^(mhz|megahertz)$/, (megahertz) => megahertz * 1e6],
  GHz: [/^ghz$/, (gHz) => gHz * 1e9],
};

/** The base unit is °C. */
export const TEMPERATURE_UNITS: Units = {
  C: [/^(c|degc|celsius)$/, (celsius) => celsius],
  K: [/^(k|degk|tempk|kelvin)$/, (kelvin) => kelvin - 273.15],
  F: [/^(f|degf|tempf|fahrenheit)$/, (fahrenheit) => (fahrenheit - 32) / 1.8],
};

/** Only its case tells mHz from MHz, so it is spelled out before the case is lost. */
const inLowerCase = (text: string): string =>
  text
    .replace(/([a-z]{2})([A-Z])(?![Hz])/g, '$1 $2')
    .replace(/(?<![A-Za-z])mHz/g, 'millihertz')
    .toLowerCase();

export const wordsOf = (text: string): string[] =>
  inLowerCase(text)
    .split(/[^a-z]+/)
    .filter((word) => word !== '');

/** "(0.1 ns)" and "(ppm x 1000)" are scales, and "(1 s)" may be a gate time. None is the unit of the readings. */
const QUANTITY = /[[(] ?([x*] ?)?\d[\d.e^-]* ?°?[a-z]+ ?[\])]|[[(] ?°?[a-z]+ ?[x*×] ?\d[\d.e^-]* ?[\])]/gi;

/** A word of a heading that names a unit, with the text on each side of it. */
interface Mention {
  readonly unit: string;
  readonly word: string;
  readonly before: string;
  readonly after: string;
}

function mentionsIn(text: string, units: Units): Mention[] {
  const lower = inLowerCase(text);
  return [...lower.matchAll(/[a-z]+/g)].flatMap(({ 0: word, index }) => {
    const unit = Object.keys(units).find((name) => units[name]?.[0].test(word));
    return unit ? [{ unit, word, before: lower.slice(0, index), after: lower.slice(index + word.length) }] : [];
  });
}

/**
 * Whether a unit is part of an amount, as in "1s_avg" or "at 10 MHz", or of a rate, as in "ns/s", and so is not the
 * readings' unit. The number in "ch1_ns" is no amount.
 */
function isAside({ unit, before, after }: Mention, i: number, all: readonly Mention[]): boolean {
  const isWindow = unit in TIME_UNITS && /^[ _-]?(av[eg]|mean|gate|window|filter|tau|rolling|moving)/.test(after);
  const isAmount =
    /(?<![a-z\d.])\d[\d.]*$/.test(before) || (/\d[ _-]?$/.test(before) && (isWindow || /^[kMG]Hz$/.test(unit)));
  const isOverUnit = (next?: Mention, last?: Mention) =>
    next && last && next.before.slice(last.before.length + last.word.length).trim() === '/';
  const isRate =
    /^[ _]per[ _](s|sec|second|min|minute|h|hour|day)(?![a-z])/.test(after) || /(?<![a-z])per[ _]$/.test(before);
  return isAmount || isRate || Boolean(isOverUnit(all[i + 1], all[i]) || isOverUnit(all[i], all[i - 1]));
}

/** The units that the readings could be in, by these words. The likeliest is last. */
function unitsAmong(words: string, units: Units): string[] {
  const named = mentionsIn(words, units).filter((...each) => !isAside(...each));
  // These give way to any other: the day in "seconds of day", and the names in "S1" and "avg1s".
  const plain = named.filter(
    ({ before, after }) => !/(?<![a-z])of[ _](the[ _])?$|\d$/.test(before) && !/^\d/.test(after),
  );
  const mentions = plain.length > 0 ? plain : named;
  const last = mentions.at(-1);
  // Before a unit of several letters, a first word or a lone letter is a name, as in "ms_offset_ns" and "M-S offset ns".
  const isName = (each: Mention) =>
    each !== last && last?.word.length !== 1 && (each.before === '' || each.word.length === 1);
  return mentions.filter((each) => !isName(each)).map(({ unit }) => unit);
}

/**
 * Removes amounts from a heading. An ordinal sign that was typed for a degree sign has already been normalized to "o".
 */
const withoutQuantities = (heading: string): string => heading.replace(QUANTITY, '').replace(/\bo(?=[CFK]\b)/, '°');

/** Removes letters that only look like units: the S of "S/N", the s of "DUT's", and the K of a type K thermocouple. */
const withoutNames = (text: string): string =>
  text.replace(/S\/N|(?<=\w)['’]s\b|(?<![a-z])(type|probe|sensor|channel|ch)[-_ ][CFKD]\b|\bK-type/gi, '');

/** Each unit that a heading could mean. One in brackets or after a degree sign wins, as in "Temp (F), probe C". */
export function unitsIn(heading: string, units: Units): string[] {
  const text = withoutQuantities(heading);
  const marked = unitsAmong(text.match(/[[(][^\])]{1,14}[\])]|° ?[a-z]/gi)?.join(' ') ?? '', units);
  return marked.length > 0 ? marked : unitsAmong(withoutNames(text), units);
}

/** The unit that a heading names. */
export const unitIn = (heading: string, units: Units): string | undefined =>
  // A counter writes its unit in each of millions of rows, and a bare unit needs no parsing.
  Object.hasOwn(units, heading) ? heading : unitsIn(heading, units).at(-1);

/** The unit of a heading that ends in one of it, such as ticks of "1ms". In a phase, that would be a window. */
export const unitOfOneIn = (heading: string, units: Units): string | undefined =>
  unitIn(heading.replace(/(?<=[ _([])1 ?(?=[a-z]+[\])]?$)/i, ''), units);

/** A heading such as "offset_10ms" or "t [weeks]" gives no unit, but makes it unsafe to assume `usual`. */
export const mayHaveOtherUnit = (heading: string, units: Units, usual: string): boolean =>
  hasStrangeUnit(heading) ||
  mentionsIn(withoutNames(withoutQuantities(heading)), units).some(({ unit }) => unit !== usual);

/** A unit that a title names for the data, as in "time in minutes", unlike the "24 h" of "a 24 h run". */
export const unitInTitles = (titles: readonly string[], units: Units): string | undefined =>
  unitIn(
    titles
      .flatMap(
        (title) =>
          title.match(/(?<=\bin |units?[:= ]+)°? ?[a-z]+|[[(]°? ?[a-z]+[\])]|(?<!\d ?)° ?[a-z]\b|_[a-z]+\b/gi) ?? [],
      )
      .join(' '),
    units,
  );

/** The heading seems to give a unit, though none that is known. */
export const hasStrangeUnit = (heading: string): boolean => /[[(].*[\])]|^t(ime)?[_/ ]m$/i.test(heading);

export const lackOfUnit = (heading: string): string =>
  heading === '' ? 'there is no heading to give a unit' : `the heading ${shown(heading)} gives no known unit`;
