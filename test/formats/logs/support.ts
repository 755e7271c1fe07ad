import { fileURLToPath } from 'node:url';

export { analyzed, fileOf, named, stream, times } from '../../analyze/support.ts';

export const casePath = (name) => fileURLToPath(new URL(`cases/${name}`, import.meta.url));

/** Each finding's type, count and first time. */
export const found = ({ findings }) => findings.map(({ type, count, timesS }) => [type, count, timesS[0]]);

/** The name, number of samples and mean of each series that is judged. */
export const means = ({ series }) =>
  series
    .filter(({ quantity }) => quantity !== 'delay')
    .map(({ name, statistics: { samples, meanNs } }) => [name, samples, meanNs && Number(meanNs.toFixed(2))]);
