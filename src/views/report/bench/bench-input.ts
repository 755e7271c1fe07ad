// What a report shows of devices on the bench.
import { readVersioned } from '../../../results/files/read-versioned.ts';
import { hasLimits, type Limits } from '../../../results/measures.ts';
import { formatDuration } from '../../../scenario/units.ts';
import {
  describeBench,
  deviceNotes,
  devicesOf,
  figureTable,
  generationTable,
  headlinesOf,
  stimulusNote,
} from '../../../study/characterize/describe.ts';
import {
  characterizationSchema,
  type DeviceResult,
  type Gain,
  type Holdover,
} from '../../../study/characterize/schema.ts';
import { describeLimits } from '../../../study/share.ts';
import { counted } from '../../../support/text.ts';
import { unjudged } from '../../../verdict/wording.ts';
import type { PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { limitLines } from '../../plot/time-axis.ts';
import type { Input, Section, Source } from '../section.ts';

/** A curve goes on to -40 dB and beyond, which would flatten the few dB that matter. */
const LOWEST_DB = -15;
const NO_LIMIT = { why: 'the bench keeps no samples to hold to it', remedy: 'Give `ptpemu characterize` a --mask' };

type Curve = Holdover['points'] | undefined;

function bodePlot(title: string, gains: Readonly<Record<string, Partial<Gain> | undefined>>): PlotSpec[] {
  const series = Object.entries(gains).flatMap(([label, gain]): PlotSeries[] => {
    const points = gain?.points?.map(({ hz, db }) => [hz, db < LOWEST_DB ? null : db] as const);
    return points ? [{ label: label || undefined, points }] : [];
  });
  const x = { label: 'frequency of the wander', unit: 'Hz', scale: 'log' } as const;
  const caption = `Gains below ${LOWEST_DB} dB are left out.`;
  const plot = { title, x, y: { label: 'gain', unit: 'dB' }, series, limits: [{ y: -3.01, label: '-3 dB' }], caption };
  return series.length > 0 ? [plot] : [];
}

function stepPlot(step: string, curve: Curve): PlotSpec[] {
  const [x, y] = [
    { label: 'time since the step', unit: 's' },
    { label: 'clock error', unit: 'ns' },
  ];
  return curve ? [{ title: `After a ${step}`, x, y, series: [{ points: curve.map(({ s, ns }) => [s, ns]) }] }] : [];
}

function holdoverPlot(condition: string, curve: Curve, limitNs: number): PlotSpec[] {
  if (!curve) return [];
  return [
    {
      title: `Worst holdover ${condition}`,
      x: { label: 'time since the last Sync', unit: 's' },
      y: { label: '|clock error|', unit: 'ns' },
      series: [{ points: curve.map(({ s, ns }) => [s, Math.abs(ns)]) }],
      limits: limitLines(limitNs),
    },
  ];
}

function sectionOf(device: DeviceResult, label: string, isAlone: boolean, limits: Limits): Section {
  const hasLimit = hasLimits(limits);
  const { transfer, response, holdover, amplitudeNs, limitNs, verdicts } = device;
  const both = bodePlot("Gain from the grandmaster's phase", { clock: transfer, 'time sent on': transfer?.sent });
  const apart = [
    ...bodePlot('Gain to the clock', { '': transfer }),
    ...bodePlot('Gain to the time sent on', { '': transfer?.sent }),
  ];
  const overTime = [
    ...stepPlot(`phase step of ${formatDuration(amplitudeNs)}`, response?.phaseStep.points),
    ...stepPlot(`frequency step of ${amplitudeNs / 1000} ppm`, response?.frequencyStep.points),
    ...holdoverPlot('at a constant temperature', holdover?.points, limitNs),
    ...holdoverPlot('over its own cycle', holdover?.temperature?.points, limitNs),
  ];
  const headlines = headlinesOf(device);
  const tables = [
    { title: 'Figures', table: figureTable([device], true), open: isAlone },
    { title: 'Generation', table: generationTable(device), open: true },
  ];
  return {
    label: isAlone ? label : `${label} ${device.label}`,
    title: isAlone ? undefined : device.label,
    description: isAlone ? `${device.label} on the bench: ${describeBench(device)}` : describeBench(device),
    front: {
      sentence:
        verdicts.length > 0 || hasLimit ? undefined : `${device.label} was held to no mask: ${headlines.join('; ')}.`,
      picture: () => apart[0],
    },
    headlines,
    judgements: [
      ...verdicts.map((ruling) => ({ rulings: [ruling], asked: false })),
      ...(hasLimit ? [{ rulings: [unjudged(`Limit of ${describeLimits(limits)}`, NO_LIMIT)], asked: true }] : []),
    ],
    warnings: [],
    notes: [...deviceNotes(device), stimulusNote(device).join(' ')].filter(Boolean),
    plots: [...both, ...overTime],
    overlays: [...apart, ...overTime],
    tables: tables.filter(({ table }) => table.length > 0),
    // Otherwise nothing would seem to differ between the nodes of one scenario.
    scenario: { ...device.scenario, device: device.name },
  };
}

export function benchInput({ path, label, options }: Source): Input {
  const devices = devicesOf(readVersioned(path, characterizationSchema));
  const isAlone = devices.length === 1;
  const table = figureTable(devices);
  return {
    label,
    sections: devices.map((device) => sectionOf(device, label, isAlone, options.limits ?? {})),
    tables:
      isAlone || table.length === 0
        ? []
        : [{ title: `The ${counted(devices.length, 'device')} of ${label}`, table, open: true }],
  };
}
