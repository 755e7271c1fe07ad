// Loads and validates the limit masks of `--mask`, such as those on MTIE and TDEV.
import { existsSync, readdirSync } from 'node:fs';
import { parse } from 'node:path';
import * as z from 'zod';
import { readTextFile } from '../scenario/files/text-file.ts';
import { parseYaml } from '../scenario/files/yaml.ts';
import { list, mapping, number, quantity, text, time, variants, word } from '../scenario/schema/fields.ts';
import { parseWith } from '../scenario/schema/parse.ts';
import { amountOf, BANDWIDTH, nsOf } from '../scenario/units.ts';
import { InputError } from '../support/errors.ts';
import { packagePath } from '../support/package-path.ts';
import { escaped, mismatch, oneOf, refuse } from '../support/refusal.ts';
import type { FigureLimit, Mask, MaskLimit } from '../verdict/masks/mask.ts';

const [amount, length] = [time(0, 1e15), time(1, 1e18)];
const corner = quantity(BANDWIDTH, 1e-9, 1e6).optional();
const filters = { lowPass: corner, highPass: corner };

const range = mapping({
  from: length.optional(),
  to: length.optional(),
  limit: amount.prefault('0ns'),
  plus: amount.prefault('0ns'),
  exponent: number(-4, 4).prefault(1),
});

const limit = variants('measure', [
  mapping({
    measure: word('maxAbs', 'mean', 'peakToPeak'),
    ...filters,
    limit: time(1e-6, 1e15),
    over: length.optional(),
  }),
  mapping({ measure: word('mtie', 'tdev'), ...filters, ranges: list(range, 1, 100) }),
]);

const limits = list(limit, 1, 100);
const NO_FIGURES = z.never({ error: 'only `ptpemu characterize` can judge these' });

const secondsOf = (given: string | undefined): number | undefined =>
  given === undefined ? undefined : nsOf(given) / 1e9;

function limitOf(given: z.output<typeof limit>, key: string): MaskLimit {
  if (given.lowPass && given.highPass) refuse(key, 'expected lowPass or highPass, but got both');
  const type = given.lowPass ? 'lowPass' : 'highPass';
  const corner = given[type];
  const filter = corner === undefined ? {} : { filter: { type, hz: amountOf(BANDWIDTH, corner) } as const };
  if (!('ranges' in given))
    return { measure: given.measure, ...filter, ns: nsOf(given.limit), overS: secondsOf(given.over) };
  const ranges = given.ranges.map(({ from, to, limit: ns, plus, exponent }, i) => {
    const beforeS = secondsOf(given.ranges[i - 1]?.to) ?? (i === 0 ? 0 : Infinity);
    const [fromS, toS] = [secondsOf(from) ?? beforeS, secondsOf(to) ?? Infinity];
    if (fromS < beforeS || toS <= fromS)
      refuse(
        `${key}.ranges.${i}`,
        'expected it to start where the range before it ends or later, and to end after it starts',
      );
    if (nsOf(ns) + nsOf(plus) === 0) refuse(`${key}.ranges.${i}`, 'expected a limit above zero');
    return { fromS, toS, ns: nsOf(ns), plusNs: nsOf(plus), exponent };
  });
  return { measure: given.measure, ...filter, ranges };
}

export const maskNames = (): string[] =>
  readdirSync(packagePath('masks'))
    .map((file) => parse(file).name)
    .sort();

/** A mask that ships with ptpemu, by its name, or a YAML file. `figures` reads its limits on a device's figures. */
export function loadMask(name: string, figures: z.ZodType<FigureLimit[]> = NO_FIGURES): Mask {
  const isShipped = maskNames().includes(name.toLowerCase());
  if (!isShipped && !existsSync(name))
    refuse('--mask', mismatch(oneOf([...maskNames(), 'a YAML file that exists']), name));
  const path = isShipped ? packagePath(`masks/${name.toLowerCase()}.yaml`) : name;
  const document = parseYaml(readTextFile(path), path);
  try {
    const schema = mapping({
      name: text(200).optional(),
      source: text(1000).optional(),
      limits: 'figures' in Object(document) ? limits.optional() : limits,
      figures: figures.optional(),
    });
    const { limits: listed = [], ...rest } = parseWith(schema, document);
    return { name: parse(path).name, ...rest, limits: listed.map((given, i) => limitOf(given, `limits.${i}`)) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${escaped(path)}: ${error.message}`) : error;
  }
}
