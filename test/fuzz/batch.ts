// One seeded batch of `npm run fuzz`. A failure prints its shrunken input.
import fc from 'fast-check';
import { anyCapture, exerciseCapture } from '../traffic/listing/exercise.ts';
import { anyMessageBytes } from '../wire/arbitraries.ts';
import { exerciseMessage } from '../wire/exercise.ts';

const [seed, numRuns] = process.argv.slice(2).map(Number);

fc.assert(
  fc.property(anyMessageBytes, (bytes) => void exerciseMessage(bytes)),
  { seed, numRuns },
);
await fc.assert(
  fc.asyncProperty(anyCapture, async (input) => void (await exerciseCapture(input))),
  { seed, numRuns },
);
