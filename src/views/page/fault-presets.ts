// The fields and starting values that the live page's form shows for each type of fault.
import type { Fault } from '../../scenario/model.ts';
import type { FaultKey } from '../http/fault-client.ts';

/** A type's fields, with the text that each starts with. */
export type Preset = Partial<Record<FaultKey, string>>;

const onMessages = (probability: string, delay?: string): Preset => ({
  link: '',
  messages: '',
  direction: 'both',
  domain: '',
  probability,
  ...(delay && { delay }),
  for: '10s',
});

export const PRESETS: Readonly<Record<Fault['type'], Preset>> = {
  cut: { link: '', for: '10s' },
  restore: { link: '' },
  loss: onMessages('10%'),
  duplicate: onMessages('10%', '10us'),
  reorder: onMessages('10%', '20ms'),
  delay: onMessages('100%', '500ns'),
  corrupt: onMessages('10%'),
  asymmetry: { link: '', asymmetry: '100ns', for: '' },
  load: { link: '', direction: 'both', load: '80%', for: '10s' },
  stop: { node: '', for: '10s' },
  start: { node: '' },
  'source-loss': { node: '', clockClass: '7', for: '30s' },
  'phase-step': { node: '', step: '5us' },
  'frequency-step': { node: '', step: '2ppm', for: '' },
  heat: { node: '', rate: '3K/s', for: '10s' },
  end: { fault: '' },
};

/** What an empty field means. */
export const WHEN_EMPTY: Preset = {
  link: 'every link',
  messages: 'every type',
  domain: 'every domain',
  for: 'to the end',
};
