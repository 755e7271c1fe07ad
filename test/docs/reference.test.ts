// `npm run docs` runs this file with --update, which writes the pages.
import { expect, test } from 'vitest';
import { referencePages } from '../../scripts/docs/reference.ts';

test('the reference is in step with the code: npm run docs', async () => {
  const pages = await referencePages();
  expect(pages.size).toBeGreaterThan(0);
  for (const [path, text] of pages) await expect(text).toMatchFileSnapshot(path);
});
