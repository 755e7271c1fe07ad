import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The Syncs in a run folder's samples.csv, from `fromS` to `toS` of model time. */
export function syncsIn(dir, fromS, toS) {
  const [header, ...lines] = readFileSync(join(dir, 'samples.csv'), 'utf8').trimEnd().split('\n');
  const columns = ['hop', 'sequence_id', 'time_s', 'te_ns'].map((name) => header.split(',').indexOf(name));
  return lines.flatMap((line) => {
    const cells = line.split(',');
    const [hop, sequenceId, timeS, teNs] = columns.map((column) => Number.parseFloat(cells[column]));
    return timeS >= fromS && timeS < toS && !Number.isNaN(teNs) ? [{ hop, sequenceId, teNs }] : [];
  });
}

/** The share of the simulated Syncs that the live run has too, and the most that their TE differs. */
export function agreement(live, simulated) {
  const keyOf = ({ hop, sequenceId }) => `${hop} ${sequenceId}`;
  const liveTeNs = new Map(live.map((sync) => [keyOf(sync), sync.teNs]));
  const differencesNs = simulated.flatMap((sync) =>
    liveTeNs.has(keyOf(sync)) ? [Math.abs(liveTeNs.get(keyOf(sync)) - sync.teNs)] : [],
  );
  return {
    share: differencesNs.length / simulated.length,
    largestDifferenceNs: differencesNs.reduce((a, b) => Math.max(a, b), 0),
  };
}
