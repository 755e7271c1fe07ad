// The commands and their flags, from commander's definitions.
import { Command, Help, type Option } from 'commander';
import { COMMANDS } from '../../src/cli/command-list.ts';
import { code, table } from './markdown.ts';

const help = new Help();

const optionsOf = (command: Command) => command.options.filter(({ hidden }) => !hidden);

const rowOf = (option: Option) => [code(option.flags), help.optionDescription(option)];

/** A flag that several commands have in the same words is described once. */
export async function commandsText(): Promise<string> {
  const program = new Command('ptpemu');
  for (const [name, summary, load] of COMMANDS) (await load()).define(program.command(name).description(summary));
  const rows = program.commands.flatMap(optionsOf).map(rowOf);
  const isShared = (row: string[]) => rows.filter((other) => other.join() === row.join()).length > 1;
  const shared = new Map(rows.filter(isShared).map((row) => [row.join(), row]));
  const usersOf = (id: string) =>
    program.commands.filter((command) => optionsOf(command).some((each) => rowOf(each).join() === id));

  const sections = program.commands.flatMap((command) => {
    const own = [
      ...command.registeredArguments.map((each) => [code(each.name()), help.argumentDescription(each)]),
      ...optionsOf(command)
        .map(rowOf)
        .filter((row) => !isShared(row)),
    ];
    return [
      `## ${command.name()}`,
      `Use ${code(help.commandUsage(command))} to ${command.description()}.`,
      ...(own.length > 0 ? [table(['Argument or flag', 'Meaning'], own)] : []),
    ];
  });
  const sharedRows = [...shared].map(([id, row]) => [
    ...row,
    usersOf(id)
      .map((command) => command.name())
      .join(', '),
  ]);
  return ['## Shared flags', table(['Flag', 'Meaning', 'Commands'], sharedRows), ...sections].join('\n\n');
}
