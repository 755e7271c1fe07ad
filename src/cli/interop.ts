import { accessSync, constants, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError, messageOf, RunError } from '../errors.ts';
import { writeCapture } from '../interop/capture-file.ts';
import { junitOf, reportOf, TABLE_HEAD, tableRows, verdictLine } from '../interop/report.ts';
import { INTEROP_PROFILES, type Settings, type Timers } from '../interop/settings.ts';
import { CHECKS, runSuite } from '../interop/suite.ts';
import { Tester } from '../interop/tester.ts';
import { parseDurationNs } from '../scenario/units.ts';
import { openTransport } from '../transport/open.ts';
import type { Transport, TransportName, TransportOptions } from '../transport/types.ts';
import { nameList } from './name-list.ts';
import { interruptSignal } from './signals.ts';

interface Options {
  readonly interface: readonly string[];
  readonly transport: TransportName;
  readonly profile: Settings['profile'];
  readonly domain: number;
  readonly vlan?: number;
  readonly latency?: number;
  readonly tolerance: number;
  readonly skip?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

const GPTP_LATENCY_NS = 100e3;

const wholeNumber = (flag: string, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} is ${JSON.stringify(text)}; expected a whole number from 0 to ${most}`);
};

const shortTime = (flag: string) => (text: string) => {
  const ns = Math.round(parseDurationNs(text, flag));
  if (ns >= 0 && ns <= 10e6) return ns;
  throw new InputError(`${flag} is ${JSON.stringify(text)}; expected a time from 0ns to 10ms`);
};

/** Every check but the first, without which no other can run. */
const SKIPPABLE = CHECKS.slice(1).map(({ name }) => name);

export function define(command: Command): void {
  command
    .requiredOption(
      '-i, --interface <name>',
      "the interface that is cabled to the stack; for a relay, give it again for the relay's other port",
      (name: string, earlier: readonly string[] = []) => [...earlier, name],
    )
    .addOption(new Option('--profile <name>', "the stack's profile").choices(INTEROP_PROFILES).default('gptp'))
    .addOption(
      new Option('--transport <name>', 'what carries PTP').choices(['ethernet', 'udp4', 'udp6']).default('ethernet'),
    )
    .option('--domain <number>', "the stack's domainNumber", wholeNumber('--domain', 127), 0)
    .option('--vlan <id>', 'send and expect this VLAN tag, on Ethernet', wholeNumber('--vlan', 4094))
    .option(
      '--latency <time>',
      'make the link look this much shorter (default: 100us under gPTP)',
      shortTime('--latency'),
    )
    .addOption(
      new Option('--tolerance <time>', 'how far off the time that a relay forwards may be')
        .argParser(shortTime('--tolerance'))
        .default(20e3, '20us'),
    )
    .option(
      '--skip <checks>',
      'leave out these checks, such as interval-request,as-capable (repeatable)',
      nameList('--skip', SKIPPABLE),
    )
    .option('--out <folder>', 'where to write capture.pcap, result.json and junit.xml (default: interop-DATE-TIME)')
    .option('--json', 'print result.json in place of the table')
    .action(interop);
}

const REAL_TIMERS: Timers = {
  after(seconds, call) {
    const timer = setTimeout(call, seconds * 1000);
    return () => clearTimeout(timer);
  },
};

const notify = (line: string): void => void process.stderr.write(`${line}\n`);

/** Exit status 1 is kept for a test that began, so that a script does not blame the stack for a missing right. */
const open = (options: TransportOptions): Promise<Transport> =>
  openTransport(options).catch((error: unknown) => {
    throw error instanceof RunError ? new InputError(error.message) : error;
  });

async function interop(options: Options): Promise<void> {
  const { interface: names, transport, vlan } = options;
  if (names.length > 2 || new Set(names).size < names.length) {
    throw new InputError(
      `--interface is ${names.join(', ')}; expected one interface, or two different ones for a relay`,
    );
  }
  if (vlan !== undefined && transport !== 'ethernet') throw new InputError('--vlan needs --transport ethernet');
  const tag = vlan === undefined ? undefined : { id: vlan, priority: 0 };
  const transports: Transport[] = [];
  try {
    for (const name of names) transports.push(await open({ interface: name, transport, vlan: tag }));
    await run(options, transports as [Transport, Transport?]);
  } finally {
    for (const opened of transports) opened.close();
  }
}

function makeFolder(path = `interop-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`) {
  try {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
    return path;
  } catch (error) {
    throw new InputError(`--out: cannot write in ${JSON.stringify(path)}: ${messageOf(error)}`);
  }
}

/** An earlier result is replaced only once every new file is whole. */
function save(folder: string, writers: Readonly<Record<string, (path: string) => void>>): void {
  try {
    for (const [name, write] of Object.entries(writers)) write(join(folder, `${name}.new`));
    for (const name of Object.keys(writers)) renameSync(join(folder, `${name}.new`), join(folder, name));
  } catch (error) {
    throw new RunError(`cannot write the results in ${JSON.stringify(folder)}: ${messageOf(error)}`);
  }
}

async function run(options: Options, transports: readonly [Transport, Transport?]): Promise<void> {
  const { interface: interfaces, transport, profile, domain: domainNumber, json } = options;
  const folder = makeFolder(options.out);
  for (const opened of transports) if (opened?.fallback) notify(opened.fallback);
  const far = interfaces[1] === undefined ? '' : ` It also sends Pdelay messages on ${interfaces[1]}.`;
  notify(`ptpemu will act as a grandmaster on ${interfaces[0]}, and PTP devices there will follow it.${far}`);
  notify('The test takes about two minutes. Ctrl-C stops it.\n');

  const latencyNs = options.latency ?? (profile === 'default' ? 0 : GPTP_LATENCY_NS);
  const settings = { profile, domainNumber, latencyNs, toleranceNs: options.tolerance, skip: options.skip ?? [] };
  const tester = new Tester({ transports, timers: REAL_TIMERS, notify, signal: interruptSignal() }, settings);
  const capture = (path: string) => writeCapture(path, tester.recording.frames);
  const print = (text: string) => void (json || process.stdout.write(text));
  print(TABLE_HEAD);
  const checks = await runSuite(tester, (result) => print(tableRows(result))).catch((error: unknown) => {
    save(folder, { 'unfinished.pcap': capture });
    notify(`The frames so far are in ${join(folder, 'unfinished.pcap')}`);
    throw error;
  });

  const about = { interfaces, transport, profile, domainNumber, durationS: Number(tester.nowS.toFixed(3)) };
  const report = reportOf(checks, { ...about, capture: join(folder, 'capture.pcap') });
  const reportJson = `${JSON.stringify(report, null, 2)}\n`;
  process.stdout.write(json ? reportJson : `\n${verdictLine(report)}`);
  if (report.verdict === 'fail') process.exitCode = 1;
  save(folder, {
    'capture.pcap': capture,
    'result.json': (path) => writeFileSync(path, reportJson),
    'junit.xml': (path) => writeFileSync(path, junitOf(report)),
  });
  notify(`Wrote capture.pcap, result.json and junit.xml in ${folder}`);
}
