// The node key `stack`, by which an outside program runs a node.
import * as z from 'zod';
import { expecting, list, mapping, text, word } from './fields.ts';

/** It has no slash, and only `ptp4l` and `ptpd` are looked for on the PATH, so a scenario cannot name an executable. */
export const STACK_TYPE = /^[A-Za-z][\w.-]{0,39}$/;
const MAX_CONFIG_CHARACTERS = 200_000;

const OPTION_NAME = "expected an option's name without its dashes, such as step_threshold";
const value = z.union([z.string().max(1000), z.number(), z.boolean()], expecting('a number or text'));

const settings = mapping({
  type: z
    .string(expecting('ptp4l, ptpd, or a name that --program gives'))
    .regex(STACK_TYPE)
    .prefault('ptp4l')
    .describe('ptp4l, ptpd, or a name that --program gives. One that begins with ptp4l or ptpd is a build of that.'),
  config: z
    .union(
      [
        text(4096),
        mapping({
          name: text(300).describe("In place of a path: the file's name, as a run keeps it."),
          text: z.string().max(MAX_CONFIG_CHARACTERS).describe('Its contents.'),
        }),
      ],
      expecting("a configuration file's path"),
    )
    .optional()
    .describe("The program's configuration file, which a run keeps a copy of. Without one, the node's keys set it up."),
  options: z
    .union(
      [
        z.record(z.string().regex(/^\w[\w.:-]*$/), value, {
          error: ({ code }) => (code === 'invalid_key' ? OPTION_NAME : undefined),
        }),
        list(value, 0, 200),
      ],
      expecting('long options and their values, such as { step_threshold: 1 }, or a list of arguments'),
    )
    .optional()
    .describe('For its command line: long options and their values, or a list of arguments.'),
});

export const stack = z
  .union(
    [word('none'), settings],
    expecting('none, a type such as ptp4l, or settings such as { type: ptp4l, config: gPTP.cfg }'),
  )
  .meta({ id: 'stack' });

export type StackDocument = z.output<typeof settings>;
