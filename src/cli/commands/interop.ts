// `ptpemu interop`: tests another PTP implementation on the emulated clock or over a real network interface.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { writeCapture } from '../../interop/capture-file.ts';
import { EmulatedRig } from '../../interop/emulated/rig.ts';
import { type SubjectOptions, subjectOf } from '../../interop/emulated/subject.ts';
import { type Run, reportOf, TABLE_HEAD, tableRows, testCasesOf, verdictLine } from '../../interop/report.ts';
import { EMULATED_TOLERANCE_NS, INTEROP_PROFILES, type Settings, type Timers } from '../../interop/settings.ts';
import { type CheckResult, EVERY_CHECK, runSuite, scriptOf } from '../../interop/suite.ts';
import { type Rig, Tester } from '../../interop/tester.ts';
import { replaceFile, toJson } from '../../results/files/files.ts';
import { makeFolder } from '../../results/files/out-folder.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { printable } from '../../support/text.ts';
import { openTransport } from '../../transport/open.ts';
import type { Transport, TransportName, TransportOptions } from '../../transport/types.ts';
import { junitOf } from '../../verdict/junit.ts';
import { nameList } from '../options/name-list.ts';
import { addProgramOption } from '../options/program.ts';
import { addJunitOption, conclude } from '../print/conclude.ts';
import { interruptSignal } from '../signals.ts';

interface Options extends SubjectOptions {
  readonly interface?: readonly string[];
  readonly transport: TransportName;
  readonly profile: Settings['profile'];
  readonly domain: number;
  readonly vlan?: number;
  readonly latency?: number;
  readonly tolerance?: number;
  readonly skip?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

const GPTP_LATENCY_NS = 100e3;
const LOG_FILE = 'stack.log';

const wholeNumber = (flag: string, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} is ${JSON.stringify(text)}; expected a whole number from 0 to ${most}`);
};

const shortTime = (flag: string) => (text: string) => {
  const ns = Math.round(parseDurationNs(text, flag));
  if (ns >= 0 && ns <= 10e6) return ns;
  throw new InputError(`${flag} is ${JSON.stringify(text)}; expected a time from 0ns to 10ms`);
};

/** No check can run without the first, and no stack may pass without the last. */
const SKIPPABLE = EVERY_CHECK.slice(0, -1)
  .map(({ name }) => name)
  .filter((name) => name !== 'contact');
const EMULATED_ONLY = ['program', 'node', 'relay', 'delayMechanism', 'set', 'seed'];

export function define(command: Command): void {
  addProgramOption(addJunitOption(command))
    .argument('[stack]', 'a configuration file, or a scenario with a stack, to test on the emulated clock')
    .option('--node <name or number>', "the scenario's node to test (default: the first with a stack)")
    .option('--relay', 'test a bridge or boundary clock with two ports, as a transparent clock always is')
    .addOption(
      new Option(
        '--delay-mechanism <name>',
        'where no configuration gives it (default: e2e under --profile default)',
      ).choices(['p2p', 'e2e']),
    )
    .option(
      '--set <key=value>',
      "change a key of the stack's scenario, such as stack.options.time_stamping=software (may be repeated)",
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    )
    .option('--seed <n>', 'decides every random draw on the emulated clock', wholeNumber('--seed', 2 ** 32 - 1))
    .option(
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
      'make a real link look this much shorter (default: 100us under gPTP)',
      shortTime('--latency'),
    )
    .option(
      '--tolerance <time>',
      "how far off the stack's time may be (default: 1us; on a cable 20us for a relay, and 1ms for a boundary clock)",
      shortTime('--tolerance'),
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
  idleS: () => cpus().reduce((sum, { times }) => sum + times.idle / 1000, 0),
};

const notify = (line: string): void => void process.stderr.write(`${line}\n`);

/** Exit status 1 is kept for a test that began, so that a script does not blame the stack for a missing right. */
const open = (options: TransportOptions): Promise<Transport> =>
  openTransport(options).catch((error: unknown) => {
    throw error instanceof RunError ? new InputError(error.message) : error;
  });

function interop(source: string | undefined, options: Options, command: Command): Promise<void> {
  const given = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
  const flagAmong = (keys: readonly string[]) => given.find((option) => keys.includes(option.attributeName()))?.long;
  if (options.interface) {
    const other = source === undefined ? flagAmong(EMULATED_ONLY) : JSON.stringify(source);
    if (other)
      throw new InputError(`--interface is for a real cable, and ${other} for the emulated clock. Give only one`);
    return onCable(options.interface, options);
  }
  if (source === undefined && !options.program) {
    throw new InputError(
      'expected a stack to test: a configuration such as gPTP.cfg, a scenario, --program NAME=COMMAND, or --interface for a real cable',
    );
  }
  const misplaced = flagAmong(['vlan', 'latency']);
  if (misplaced)
    throw new InputError(`${misplaced} needs --interface: an emulated cable is exact, and carries no tags`);
  // The configuration decides in place of the flags' defaults.
  const flags = Object.entries(options).filter(([key]) => flagAmong([key]));
  return onEmulatedClock(source, Object.fromEntries(flags));
}

async function onEmulatedClock(source: string | undefined, options: Partial<Options>): Promise<void> {
  const subject = subjectOf(source, options, (note) => notify(`note: ${printable(note)}`));
  const { interfaces, transport, profile, domain: domainNumber, emulated, node, network } = subject;
  const rig = new EmulatedRig(subject, options.program ?? {});
  const { transports, timers, trueClock } = rig;
  const { tolerance: toleranceNs = EMULATED_TOLERANCE_NS, skip = [] } = options;
  const settings = { profile, domainNumber, latencyNs: 0, toleranceNs, skip, emulated };
  const about = { stack: node.stack.type, delayMechanism: emulated.delayMechanism, toleranceNs, seed: network.seed };
  const folder = folderOf(options);
  const drive = (script: Promise<void>) =>
    rig.run(script).finally(() => replaceFile(join(folder, LOG_FILE), rig.log.map((line) => `${line}\n`).join('')));
  const test = { folder, json: options.json, about: { interfaces, transport, emulated: about }, drive };
  await run({ transports, timers, trueClock }, settings, test);
}

async function onCable(names: readonly string[], options: Options): Promise<void> {
  const { transport, vlan, profile, domain: domainNumber, json } = options;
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
    const folder = folderOf(options);
    for (const opened of transports) if (opened.fallback) notify(opened.fallback);
    const far = names[1] === undefined ? '' : ` It also sends Pdelay messages on ${names[1]}.`;
    notify(`ptpemu will act as a grandmaster on ${names[0]}, and PTP devices there will follow it.${far}`);
    notify('The test takes about two minutes. Ctrl-C stops it.\n');
    const latencyNs = options.latency ?? (profile === 'default' ? 0 : GPTP_LATENCY_NS);
    const settings = { profile, domainNumber, latencyNs, toleranceNs: options.tolerance, skip: options.skip ?? [] };
    const rig = { transports: transports as [Transport, Transport?], timers: REAL_TIMERS };
    await run(rig, settings, { folder, json, about: { interfaces: names, transport }, drive: (script) => script });
  } finally {
    for (const opened of transports) opened.close();
  }
}

function folderOf({ out }: Pick<Options, 'out'>): string {
  const folder = out ?? `interop-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`;
  makeFolder(folder);
  return folder;
}

interface Test {
  readonly folder: string;
  readonly json: boolean | undefined;
  readonly about: Pick<Run, 'interfaces' | 'transport' | 'emulated'>;
  /** Resolves once the script has run. */
  drive(script: Promise<void>): Promise<void>;
}

async function run(rig: Omit<Rig, 'notify'>, settings: Settings, { folder, json, about, drive }: Test): Promise<void> {
  const { profile, domainNumber, emulated } = settings;
  const tester = new Tester({ ...rig, notify, signal: interruptSignal() }, settings);
  const checks: CheckResult[] = [];
  const title = `ptpemu interop on ${emulated ? 'the emulated clock' : about.interfaces.join(' and ')}`;
  const save = (capture: string) => {
    const whole = { ...about, profile, domainNumber, durationS: Number(tester.nowS.toFixed(3)) };
    const report = reportOf(checks, { ...whole, capture: join(folder, capture) }, scriptOf(settings));
    replaceFile(join(folder, 'result.json'), toJson(report));
    replaceFile(join(folder, 'junit.xml'), junitOf('interop', testCasesOf(report), title));
    return report;
  };
  const print = (text: string) => void (json || process.stdout.write(text));
  let capture = 'unfinished.pcap';
  try {
    // The results say unknown from the start, so that a run that is killed leaves no earlier pass behind.
    save(capture);
    print(TABLE_HEAD);
    const script = runSuite(tester, (result) => {
      checks.push(result);
      print(tableRows(result));
    });
    await drive(script);
    capture = 'capture.pcap';
  } finally {
    tester.stop();
    writeCapture(join(folder, capture), tester.recording.frames);
    const report = save(capture);
    process.stdout.write(json ? toJson(report) : `\n${verdictLine(report)}`);
    conclude(testCasesOf(report), title);
    notify(`Wrote ${capture}, ${emulated ? `${LOG_FILE}, ` : ''}result.json and junit.xml in ${folder}`);
  }
}
