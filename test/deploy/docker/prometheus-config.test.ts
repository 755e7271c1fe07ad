import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { checkout } from '../../support/docker-images.ts';
import { needs } from '../../support/needs.ts';

test('promtool finds nothing wrong in the configuration or the rules', async (context) => {
  needs(context, { tools: ['promtool'] });
  const config = join(checkout, 'docker/prometheus/prometheus.yml');
  const { stdout, stderr } = await execa('promtool', ['check', 'config', '--lint=all', '--lint-fatal', config]);
  expect(stdout).toMatch(/alerts\.yml\n\s*SUCCESS: [1-9]\d* rules found/);
  expect(stderr).toBe('');
});
