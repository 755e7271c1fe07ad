import { expect, test } from 'vitest';
import { ptpemu } from '../../support/cli.ts';

test('of a grid, only the key that changes nothing gets a warning', async () => {
  const { stderr } = await ptpemu([
    ...['simulate', '--hops', '1', '--duration', '2s', '--set', 'nodes.1.linkAsymmetry=0ns'],
    ...['--sweep', 'linkAsymmetry=0ns,400ns', '--sweep', 'timestampGranularity=8ns,40ns', '--sweep', 'limit=1us,2us'],
    ...['--sweep', 'linkDelay=1us'],
  ]);
  expect(stderr.match(/\S+(?= gives identical results)/g)).toEqual(['linkAsymmetry']);
});
