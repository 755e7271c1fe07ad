// The `--program` flag, which names the executable of a type of stack.
import type { Command } from 'commander';
import { STACK_TYPE } from '../../scenario/schema/stack.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { badFlag } from '../../support/refusal.ts';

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

export const addProgramOption = (command: Command): Command =>
  command.option(
    '--program <name=command>',
    'the executable for a type of stack, such as ptp4l=./ptp4l (may be repeated)',
    addProgram,
  );
