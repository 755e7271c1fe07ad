import { execa } from 'execa';

/** Tests of the command run the bundles in dist/, so these must match the source. */
export default async function build() {
  await execa(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
