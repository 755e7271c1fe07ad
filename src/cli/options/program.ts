// The `--program` flag, which names the executable of a type of stack.
import type { Command } from 'commander';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { STACK_TYPE } from '../../scenario/schema/stack.ts';
import { stackTypes } from '../../scenario/schema/stack-types.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { badFlag } from '../../support/refusal.ts';
import { warn } from '../print/result.ts';

export interface ProgramOptions {
  readonly program?: Programs;
}

/** Spaces part the words of a command, unless a backslash stands before one. No shell reads it. */
function addProgram(text: string, earlier: Programs = {}): Programs {
  const [, type = '', command = ''] = /^([^=]*)=\s*(.*?)\s*$/s.exec(text) ?? [];
  if (!STACK_TYPE.test(type) || command === '')
    throw badFlag('--program', 'NAME=COMMAND, such as ptp4l=./linuxptp/ptp4l', text);
  return { ...earlier, [type]: command.split(/(?<!\\) +/).map((word) => word.replaceAll('\\ ', ' ')) };
}

/** `scenarios` are all that the command runs. After a misspelt name, the installed build would run unnoticed. */
export function warnOfUnusedPrograms({ program }: ProgramOptions, scenarios: readonly Scenario[]): void {
  if (!program) return;
  const used = new Set(scenarios.flatMap((scenario) => stackTypes(compile(scenario))));
  for (const type of Object.keys(program).filter((each) => !used.has(each))) {
    const remedy = used.size > 0 ? `The nodes run ${[...used].join(' and ')}` : `Add --set nodes.1.stack=${type}`;
    warn(`--program ${type} is not used, as no node has that type of stack. ${remedy}`);
  }
}

export const addProgramOption = (command: Command): Command =>
  command.option(
    '--program <name=command>',
    'the executable for a type of stack, such as ptp4l=./ptp4l (may be repeated)',
    addProgram,
  );
