import { expect, test } from 'vitest';
import { packNetwork, unpackNetwork } from '../../../../src/hosts/live/protocol/scenario-values.ts';
import { schemaOf } from '../../../../src/hosts/live/protocol/schema.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { presetNames } from '../../../../src/scenario/files/presets.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';

const schema = schemaOf('PackedNetwork');
const encoded = (network) => schema.encode(packNetwork(network));
const decoded = (bytes) => unpackNetwork(schema.decode(bytes));

test.for(presetNames())('the network of %s reaches a node unchanged', (name) => {
  const network = compile(loadScenario({ extends: name }));
  expect(decoded(encoded(network))).toEqual(network);
});

test('a network keeps its infinities, zeros and empty parts, and what its nodes share is sent once', () => {
  const base = compile(loadScenario({ extends: 'iec60802' }));
  const trace = { type: 'a marked trace', timesNs: [0, 1], values: [0.123456789, -Infinity], repeat: false };
  const odd = { maxJumpNs: Infinity, zero: 0, text: '', list: [], record: {}, mixed: [1, 'two'] };
  const nodes = base.nodes.map((node) => ({ ...node, oscillator: [{ ...trace }], ...(node.id === 7 && { odd }) }));
  const bytes = encoded({ ...base, nodes });
  expect(decoded(bytes)).toEqual({ ...base, nodes });
  expect(bytes.toString('latin1').split('a marked trace')).toHaveLength(2);
});
