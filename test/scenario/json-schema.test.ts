import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scenarioJsonSchema } from '../../src/scenario/files/json-schema.ts';
import { presetNames, presetPath } from '../../src/scenario/files/presets.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { packagePath } from '../../src/support/package-path.ts';

const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');
const committed = JSON.parse(read('scenarios/scenario.schema.json'));
const validate = new Ajv({ allowUnionTypes: true, validateFormats: false }).compile(committed);
const manual = read('docs/reference/scenario-keys.md');
const guide = read('docs/guide/02-describe-a-network.md');
const examples = [...guide.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text));

const propertiesOf = (schema) =>
  typeof schema === 'object' && schema !== null
    ? [...Object.entries(schema.properties ?? {}), ...Object.values(schema).flatMap(propertiesOf)]
    : [];

test('the committed schema is current: ptpemu scenarios --schema > scenarios/scenario.schema.json', () => {
  expect(committed).toEqual(scenarioJsonSchema());
});

test('Ajv accepts the presets and the version 1 file, as written and as resolved', () => {
  for (const path of [...presetNames().map(presetPath), packagePath('test/scenario/fixtures/version-1.yaml')]) {
    for (const document of [parse(readFileSync(path, 'utf8')), loadScenario(path)]) {
      expect(validate(document) || validate.errors, path).toBe(true);
    }
  }
});

test.each([{ oscillator: { max: '60 °C' } }, { linkDelay: '5µs' }, { timestampError: 0 }, { nodes: { 0: null } }])(
  'the schema and the loader both accept %j',
  (document) => {
    expect(validate(document)).toBe(true);
    expect(() => loadScenario(document)).not.toThrow();
  },
);

test.each([{ hopz: 3 }, { residence: 5 }, { residence: '5' }, { relay: 'hub' }, { faults: [{ type: 'cut' }] }])(
  'the schema and the loader both refuse %j',
  (document) => {
    expect(validate(document)).toBe(false);
    expect(() => loadScenario(document)).toThrow();
  },
);

test('every key has a description, and is in the manual, as is every preset', () => {
  const properties = propertiesOf(committed);
  expect(properties.length).toBeGreaterThan(150);
  expect(properties.filter(([key, { description }]) => !description && key !== 'type').map(([key]) => key)).toEqual([]);
  const names = new Set([...properties.map(([key]) => key), ...presetNames()]);
  expect([...names].filter((name) => !new RegExp(`[\`. ]${name.replace('$', '\\$')}[\`:.]`).test(manual))).toEqual([]);
});

test("the manual's examples are valid, and those that name no file load", () => {
  expect(examples.length).toBeGreaterThan(3);
  for (const example of examples) {
    expect(validate(example) || validate.errors).toBe(true);
    if (!JSON.stringify(example).includes('.csv')) loadScenario(example);
  }
});
