// Formats the rows of samples.csv.
import type { Sample } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';

/** The columns in their order, each with its meaning for the reference. */
export const SAMPLE_COLUMNS = {
  node: "The node's number.",
  hop: 'The number of links that this Sync crossed, or in holdover the last one.',
  sequence_id: "The Sync's sequenceId. Empty in holdover.",
  time_s: 'The model time of arrival, to the nanosecond.',
  te_ns: 'TE. Empty in holdover, and for a stack.',
  filtered_te_ns: 'TE after the endpoint filter, which runs on in holdover.',
  clock_error_ns: 'The true error of the clock that the servo steers.',
  offset_ns: 'That clock minus the time worked out from the Sync. Empty in holdover.',
  in_sync: "The node's own view of its state, 1 or 0. In holdover it is 0 after the receipt timeout.",
  grandmaster: 'The node that the errors are measured against, which in holdover is the last grandmaster.',
  link_delay_ns: 'The link delay that the node measured. Empty in holdover.',
  rate_ratio_ppm: 'The rate ratio that the node measured. Empty in holdover.',
  outstanding_syncs: 'The Syncs that awaited a Follow_Up, this one included. Empty in holdover.',
  target_error_ns: "The ClockTarget's true error, if the node has one.",
  target_in_sync: "The ClockTarget's state, if the node has one.",
  step_ns:
    "How far the servo stepped the clock at this Sync, or else a `phase-step` fault since the last row. The clock's first setting after a start counts as 0.",
  settled: '0 during the settling time, and 1 after it.',
  domain: 'The domainNumber. Only a run with several domains has this column.',
  selected: "1 if this domain fed the application's clock. Only a run with hot standby has this column.",
};

export const samplesHeader = ({ domains, hotStandby }: Pick<Network, 'domains' | 'hotStandby'>): string =>
  `${Object.keys(SAMPLE_COLUMNS)
    .filter((name) => (name !== 'domain' || domains.length > 1) && (name !== 'selected' || hotStandby))
    .join(',')}\n`;

/** No column takes more than 25 characters and its comma. */
export const MAX_ROW_BYTES = 26 * Object.keys(SAMPLE_COLUMNS).length;

const [ZERO, MINUS, POINT, COMMA, NEWLINE] = [0x30, 0x2d, 0x2e, 0x2c, 0x0a];

// Digits go straight into the buffer: toFixed and joining strings would cost as much as simulating the sample.

/** Writes a whole number below 2^31, padded with zeros to `width`. Each writer returns the next free offset. */
function writeDigits(bytes: Buffer, offset: number, value: number, width: number): number {
  let length = 1;
  for (let bound = 10; bound <= value; bound *= 10) length++;
  const end = offset + Math.max(length, width);
  for (let at = end - 1, rest = value | 0; at >= offset; at--, rest = (rest / 10) | 0) bytes[at] = ZERO + (rest % 10);
  return end;
}

function writeWhole(bytes: Buffer, offset: number, value: number): number {
  const end = value >= 0 ? writeDigits(bytes, offset, value, 1) : offset;
  bytes[end] = COMMA;
  return end + 1;
}

/** `scale` is 10^decimals. */
function writeFixed(bytes: Buffer, offset: number, value: number, scale: number, decimals: number): number {
  let at = offset;
  if (Math.abs(value) < 2e9) {
    const scaled = Math.round(Math.abs(value) * scale);
    const whole = Math.floor(scaled / scale);
    if (value < 0 && scaled > 0) bytes[at++] = MINUS;
    at = writeDigits(bytes, at, whole, 1);
    bytes[at++] = POINT;
    at = writeDigits(bytes, at, scaled - whole * scale, decimals);
  } else if (Number.isFinite(value)) {
    at += bytes.write(Math.abs(value) < 1e20 ? value.toFixed(decimals) : String(value), at, 'latin1');
  }
  bytes[at] = COMMA;
  return at + 1;
}

/** Seconds and nanoseconds go apart, as a double in seconds loses the last digit after some weeks. */
function writeTime(bytes: Buffer, offset: number, timeNs: number): number {
  const wholeNs = Math.round(timeNs);
  const ns = wholeNs % 1e9;
  let at = writeDigits(bytes, offset, (wholeNs - ns) / 1e9, 1);
  bytes[at++] = POINT;
  at = writeDigits(bytes, at, ns, 9);
  bytes[at] = COMMA;
  return at + 1;
}

/** Writes a line of samples.csv, with what is unknown left empty, and returns the offset after it. */
export function writeRow(bytes: Buffer, offset: number, sample: Sample, settledNs: number): number {
  const hasTarget = sample.targetInSync || !Number.isNaN(sample.targetErrorNs);
  let at = writeWhole(bytes, offset, sample.node);
  at = writeWhole(bytes, at, sample.hop);
  at = writeWhole(bytes, at, sample.sequenceId);
  at = writeTime(bytes, at, sample.timeNs);
  at = writeFixed(bytes, at, sample.teNs, 1e3, 3);
  at = writeFixed(bytes, at, sample.filteredTeNs, 1e3, 3);
  at = writeFixed(bytes, at, sample.clockErrorNs, 1e3, 3);
  at = writeFixed(bytes, at, sample.offsetNs, 1e3, 3);
  at = writeWhole(bytes, at, sample.inSync ? 1 : 0);
  at = writeWhole(bytes, at, sample.grandmaster);
  at = writeFixed(bytes, at, sample.linkDelayNs, 1e3, 3);
  at = writeFixed(bytes, at, sample.rateRatioPpm, 1e6, 6);
  at = writeWhole(bytes, at, sample.outstandingSyncs);
  at = writeFixed(bytes, at, sample.targetErrorNs, 1e3, 3);
  at = writeWhole(bytes, at, hasTarget ? Number(sample.targetInSync) : Number.NaN);
  at = writeFixed(bytes, at, sample.stepNs ?? 0, 1e3, 3);
  at = writeWhole(bytes, at, sample.timeNs >= settledNs ? 1 : 0);
  if (sample.domain !== undefined) at = writeWhole(bytes, at, sample.domain);
  if (sample.selected !== undefined) at = writeWhole(bytes, at, sample.selected ? 1 : 0);
  bytes[at - 1] = NEWLINE;
  return at;
}
