import { join } from 'node:path';
import { expect } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

export const caseOf = (name) => join(import.meta.dirname, 'cases', name);
export const released = (name) => join(import.meta.dirname, '../results/fixtures/f5b37f8', name);
export const run = (document, options) =>
  simulate(loadScenario({ hops: 2, duration: '20s', limit: '1us', ...document }), options);
export const report = (...args) => ptpemu(['report', '--out', join(scratchDir(), 'report.html'), ...args]);
export const says = (exitCode, pattern) => ({ exitCode, stdout: expect.stringMatching(pattern) });

export const stepOf = (node, step = '50us', at = '15s') => ({ at, type: 'phase-step', node, step });
