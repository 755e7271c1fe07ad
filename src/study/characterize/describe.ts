// Puts the results of the bench into tables and sentences, for the terminal and the report.
import { maxOf, minOf } from '../../physics/distribution.ts';
import { isSwitch } from '../../ptp/config.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { formatDuration } from '../../scenario/units.ts';
import { counted, formatS, type TextTable } from '../../support/text.ts';
import { CONDITIONS, ERRORS, FIGURES, type Findings, formatReading, NOTABLE_DB } from './figures.ts';
import { type Characterization, type DeviceResult, errorKey, quantities } from './schema.ts';

const RELAYS = {
  bridge: 'a bridge',
  transparent: 'a transparent clock',
  boundary: 'a boundary clock',
  unaware: 'an unaware switch',
};
const CHAIN = 10;

export const devicesOf = (result: Characterization): DeviceResult[] =>
  result.mode === 'characterize' ? [result] : result.devices;

export function describeDevice(node: NodeConfig): string {
  const { stack, protocol, ports } = node;
  if (stack) return `${stack.type} with ${counted(ports.length, 'port')}`;
  return `${RELAYS[protocol.relay]}${keepsTime(node) ? ` with the ${protocol.servo.type} servo` : ''}`;
}

/** Where the bench differs from the scenario in a way that a reader might not expect. */
export const setupNotes = ({ grandmaster, faults, links }: Network, { id, protocol }: NodeConfig): string[] =>
  [
    id === grandmaster && "It is the scenario's grandmaster. On the bench it follows another, with its own settings.",
    faults.length > 0 && "The scenario's faults are left out.",
    links.some(({ nodes, asymmetryNs }) => nodes.includes(id) && (minOf(asymmetryNs) || maxOf(asymmetryNs))) &&
      'The asymmetry of its links is left out.',
    isSwitch(protocol) &&
      'Its errors are those of Syncs, one way. End-to-end delay removes the part of the mean that the way back shares.',
  ].filter((note) => note !== false);

export const describeBench = ({ description, syncIntervalS, warmUpS, result }: Findings): string =>
  `${description}, Syncs every ${Number((syncIntervalS * 1000).toPrecision(4))} ms${result === 'locked' ? `, measured after ${formatS(warmUpS)}` : ''}`;

/** A column for each device. `brief` leaves out the errors, which `generationTable` gives in full. */
export function figureTable(devices: readonly Findings[], brief = false): TextTable {
  const shown = brief ? /^(?!.*\.(mean|sd|maxAbs)$)/ : /^(?!.*\.(mean|sd|maxAbs)$)|^\w+\.sd$|(time|clock)\.maxAbs$/;
  const rows = FIGURES.filter((figure) => shown.test(figure.name) && devices.some((device) => figure.read(device))).map(
    (figure) => [figure.title, ...devices.map((device) => formatReading(figure, figure.read(device)))],
  );
  return rows.length > 0 ? [['', ...devices.map(({ label }) => label)], ...rows] : [];
}

export function generationTable(device: Findings): TextTable {
  const rows = quantities.flatMap((of) =>
    CONDITIONS.flatMap((condition) => {
      const values = (['Mean', 'Sd', 'Min', 'Max'] as const).flatMap(
        (each) => condition.of(device)?.[errorKey(of, each)] ?? [],
      );
      return values.length > 0 ? [[`${ERRORS[of].title}, ${condition.title}`, ...values.map(ERRORS[of].format)]] : [];
    }),
  );
  return rows.length > 0 ? [['error of', 'mean', 'sd', 'min', 'max'], ...rows] : [];
}

/** Only the time that is sent on reaches the next device, so only its gain multiplies. */
function chainNote({ transfer }: Findings): string | false {
  const { peakingDb, peakHz = 0, peakingUncertaintyDb: doubtDb = 0 } = transfer?.sent ?? {};
  if (peakingDb === undefined) return false;
  const chainDb = (db: number) => (CHAIN * db).toFixed(1);
  if (peakingDb < Math.max(NOTABLE_DB, 2 * doubtDb))
    return `A chain of ${CHAIN} amplifies wander by under ${chainDb(Math.max(NOTABLE_DB, peakingDb + doubtDb))} dB.`;
  const factor = Number((10 ** ((CHAIN * peakingDb) / 20)).toPrecision(2));
  const doubt = doubtDb < NOTABLE_DB ? '' : ` ± ${chainDb(doubtDb)}`;
  return `A chain of ${CHAIN} multiplies wander at ${Number(peakHz.toPrecision(2))} Hz by about ${factor} (${chainDb(peakingDb)}${doubt} dB).`;
}

/** Why a figure is missing, and what its reader should know beside the tables. */
export function deviceNotes(device: Findings): string[] {
  const { transfer, response, generation } = device;
  const parts = Object.entries({
    'Transfer to the clock': transfer,
    'Transfer to the time sent on': transfer?.sent,
    'Phase step': response?.phaseStep,
    'Frequency step': response?.frequencyStep,
    [generation?.why ? 'Generation and holdover' : 'Steady grandmaster']: generation,
    'Drifting grandmaster': generation?.drifting,
    'Own cycle': generation?.temperature,
  });
  const remarks = parts.flatMap(([title, part]) => {
    const { clockSteps: steps = 0, syncsAtLimit = 0 } = part && 'clockSteps' in part ? part : {};
    const result = part?.result === 'not-linear' ? 'not linear, as ' : '';
    return [
      part?.why && `${title}: ${result}${part.why}.`,
      steps > 0 && `${title}: the clock made ${counted(steps, 'step')}.`,
      syncsAtLimit > 0 &&
        `${title}: the servo sat at its limit, servo.maxFrequency, for ${counted(syncsAtLimit, 'Sync')}.`,
    ];
  });
  const unlocked =
    device.result === 'never-locks' &&
    'It never locks, and so has no figures. --limit and --settle say what counts as lock.';
  const isBent = parts.some(([, part]) => part?.result === 'not-linear');
  return [
    unlocked,
    ...remarks,
    isBent && 'It may be linear at another --amplitude.',
    chainNote(device),
    ...device.notes,
  ].filter((note) => typeof note === 'string');
}

/** The stimuli, which the figures depend on. */
export function stimulusNote({ limitNs, amplitudeNs, generation, response, holdover }: Findings): string[] {
  const driftPpmPerS = Number(generation?.drifting?.grandmasterDriftPpmPerS?.toPrecision(3));
  return [
    ...(driftPpmPerS ? [`The drifting grandmaster gains ${driftPpmPerS} ppm/s.`] : []),
    ...(response
      ? [
          `The steps are ${formatDuration(amplitudeNs)} and ${amplitudeNs / 1000} ppm. Lock and holdover are within ${formatDuration(limitNs)}.`,
        ]
      : []),
    ...(holdover?.cuts ? [`Holdover at rest is the worst of ${holdover.cuts} cuts, not a bound.`] : []),
  ];
}

/** The few figures that stand for a device. */
export function headlinesOf(device: Findings): string[] {
  if (device.result === 'never-locks') return ['never locks'];
  const lines = [['bandwidth', 'peaking'], ['time.sd'], ['holdover']].map((names) =>
    FIGURES.filter((figure) => names.includes(figure.name) && figure.read(device))
      .map(
        (figure) =>
          `${figure.name === 'time.sd' ? 'sd of the time sent on' : figure.name} ${formatReading(figure, figure.read(device))}`,
      )
      .join(', '),
  );
  return lines.filter(Boolean);
}
