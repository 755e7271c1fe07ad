// The entry point of dist/whole-network.js: the one process of a live run with stacks. Only `run` starts it.
import { parseArgs } from 'node:util';
import { runNodes } from '../node/node-process.ts';
import { parseNodeOptions } from '../node/options.ts';
import { PacedSimulation } from './paced-simulation.ts';

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: {
    id: text,
    monitor: text,
    stacks: text,
    plugin: { ...text, multiple: true },
    supervised: { type: 'boolean' },
  },
});
const settings = JSON.parse(values.stacks ?? '');
await runNodes(parseNodeOptions(values, true), (...given) => new PacedSimulation(...given, settings));
process.exit(0);
