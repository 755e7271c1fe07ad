// The entry point of dist/node.cjs. A run starts it once for each node, so it loads only what a node needs.
import { parseArgs } from 'node:util';
import { codeOf, InputError, messageOf, RunError } from '../../support/errors.ts';
import { guardOutput } from '../../support/process.ts';
import { runNodes } from './node/node-process.ts';
import { NODE_FLAGS, type NodeFlags, PLUGIN_FLAG, parseNodeOptions } from './node/options.ts';
import { sweepEarly } from './node/sweeper.ts';

async function main(): Promise<void> {
  const flags = Object.fromEntries(NODE_FLAGS.map(([name]) => [name, { type: 'string' } as const]));
  const { values } = parseArgs({
    options: {
      ...flags,
      plugin: { type: 'string', multiple: true },
      supervised: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (!values.help)
    return runNodes(parseNodeOptions(values as NodeFlags, values.supervised)).then(() => process.exit(0));
  const lines = [...NODE_FLAGS, PLUGIN_FLAG].map(
    ([name, value, help]) => `  ${`--${name} <${value}>`.padEnd(24)}${help}\n`,
  );
  process.stdout.write(`Usage: ptpemu node [options]\n\n${lines.join('')}`);
}

guardOutput();
sweepEarly();

main().catch((error: unknown) => {
  const badInput = error instanceof InputError || codeOf(error)?.startsWith('ERR_PARSE_ARGS');
  if (!badInput && !(error instanceof RunError)) throw error;
  process.stderr.write(`error: ${messageOf(error)}\n`);
  process.exit(badInput ? 2 : 1);
});
