import { expect, test } from 'vitest';
import { ptpemu } from '../support/cli.ts';

// The type has no program, so no daemon could start even if a refusal were missing.
const NETWORK = ['--hops', '2', '--set', 'nodes.1.stack=mine'];
const NO_TE = /^error: stack: .* is about TE, which is not known for the mine on node 1, so .*`ptpemu simulate/;
const ONE_PROCESS = /^error: stack: .* runs in one process, .* so use `ptpemu run`$/;

test.each([
  [['montecarlo'], NO_TE],
  [['budget', '--replications', '2'], NO_TE],
  [['simulate', '--analytic'], NO_TE],
  [['compose'], ONE_PROCESS],
  [['compose', '--swarm', 'a,b'], ONE_PROCESS],
  [['simulate', '--replications', '2'], /^error: .*(Give --program mine=COMMAND|Linux)/],
])('%j refuses a network with this stack', async (args, message) => {
  expect(await ptpemu([...args, ...NETWORK])).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('Monte Carlo takes a network whose stacks have all been set to none', async () => {
  const flags = ['--hops', '2', '--set', 'stack=none', '--set', 'limits=null', '--runs', '10'];
  expect(await ptpemu(['montecarlo', 'ptp4l-chain', ...flags])).toMatchObject({ exitCode: 0 });
});
