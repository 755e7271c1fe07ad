import { expect, test } from 'vitest';
import { differencesOf } from '../../../src/views/report/differences.ts';

const stackWith = (...lines) => ({
  type: 'ptp4l',
  config: { name: 'my.cfg', text: ['[global]', ...lines, ''].join('\n') },
});
const between = (...stacks) =>
  differencesOf(stacks.map((stack) => ({ scenario: { stack, nodes: {} } }))).map(({ key, values }) => [
    key,
    ...values.values(),
  ]);

test('of two versions of a configuration file, the lines that differ are given', () => {
  expect(
    between(stackWith('priority1\t\t1', 'clock_servo\tpi'), stackWith('priority1 1', 'clock_servo\tlinreg\r')),
  ).toEqual([['stack.config.text', 'clock_servo pi', 'clock_servo linreg']]);
});

test('a configuration file that only one input has is given by its name', () => {
  expect(between(stackWith('priority1 1'), { type: 'ptp4l' })).toEqual([['stack.config', 'my.cfg', 'none']]);
  expect(between(stackWith('priority1 1'), 'none')).toEqual([['stack', '{type: ptp4l, config: my.cfg}', 'none']]);
});
