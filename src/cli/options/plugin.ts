// The `--plugin` flag, which loads a user's own servos, rate estimators and link delay filters.
import type { Command } from 'commander';

export interface PluginOptions {
  readonly plugin?: readonly string[];
}

export const addPluginOption = (command: Command): Command =>
  command.option(
    '--plugin <file>',
    'a module with servos, rate estimators or link delay filters of your own (may be repeated)',
    (path: string, earlier: string[] = []) => [...earlier, path],
  );
