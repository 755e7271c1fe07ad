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
  Hz: [/^(hz|hertz)$/, (hz) => hz],
  kHz: [/^khz$/, (kHz) => kHz * 1e3],
  MHz: [/^mhz$/, (mHz) => mHz * 1e6],
  GHz: [/^ghz$/, (gHz) => gHz * 1e9],
};

/** The base unit is °C. */
export const TEMPERATURE_UNITS: Units = {
  C: [/^(c|degc|celsius)$/, (celsius) => celsius],
  K: [/^(k|degk|tempk|kelvin)$/, (kelvin) => kelvin - 273.15],
  F: [/^(f|degf|tempf|fahrenheit)$/, (fahrenheit) => (fahrenheit - 32) / 1.8],
};

export const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z]{2})([A-Z])(?![Hz])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter((word) => word !== '');

/** "(0.1 ns)" and "(ppm x 1000)" are scales, and "(1 s)" may be a gate time. None is the unit of the readings. */
const QUANTITY = /[[(] ?([x*] ?)?\d[\d.e^-]* ?°?[a-z]+ ?[\])]|[[(] ?°?[a-z]+ ?[x*×] ?\d[\d.e^-]* ?[\])]/gi;

/** The unit that a heading names. One in brackets or after a degree sign wins, as in "Temp (F), probe C". */
export function unitIn(heading: string, units: Units): string | undefined {
  // An ordinal sign, typed for a degree sign, has become an o by now.
  const text = heading.replace(QUANTITY, '').replace(/\bo(?=[CFK]\b)/, '°');
  const marked = text.match(/[[(][^\])]{1,14}[\])]|° ?[a-z]/gi)?.join(' ') ?? '';
  const lastIn = (words: string) =>
    wordsOf(words)
      .flatMap((word) => Object.keys(units).filter((name) => units[name]?.[0].test(word)))
      .at(-1);
  // A serial number's S/N is no second, and a type K thermocouple reads no kelvins.
  return lastIn(marked) ?? lastIn(text.replace(/S\/N|(type|probe|sensor|channel|ch)[-_ ][CFKD]\b|\bK-type/gi, ''));
}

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
