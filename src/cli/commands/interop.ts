// `ptpemu interop`: tests another PTP implementation over a real network interface.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { writeCapture } from '../../interop/capture-file.ts';
import { reportOf, TABLE_HEAD, tableRows, testCasesOf, verdictLine } from '../../interop/report.ts';
import { INTEROP_PROFILES, type Settings, type Timers } from '../../interop/settings.ts';
import { CHECKS, type CheckResult, runSuite } from '../../interop/suite.ts';
import { Tester } from '../../interop/tester.ts';
import { replaceFile, toJson } from '../../results/files/files.ts';
import { makeFolder } from '../../results/files/out-folder.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { openTransport } from '../../transport/open.ts';
import type { Transport, TransportName, TransportOptions } from '../../transport/types.ts';
import { junitOf } from '../../verdict/junit.ts';
import { nameList } from '../options/name-list.ts';
import { addJunitOption, conclude } from '../print/conclude.ts';
import { interruptSignal } from '../signals.ts';

interface Options {
  readonly interface: readonly string[];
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
const SKIPPABLE = CHECKS.slice(1, -1).map(({ name }) => name);

export function define(command: Command): void {
  addJunitOption(command)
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
    .option(
      '--tolerance <time>',
      'how far off the time from a relay may be (default: 20us, and 1ms for a boundary clock)',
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

async function run(options: Options, transports: readonly [Transport, Transport?]): Promise<void> {
  const { interface: interfaces, transport, profile, domain: domainNumber, json } = options;
  const folder =
    options.out ?? `interop-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`;
  makeFolder(folder);
  for (const opened of transports) if (opened?.fallback) notify(opened.fallback);
  const far = interfaces[1] === undefined ? '' : ` It also sends Pdelay messages on ${interfaces[1]}.`;
  notify(`ptpemu will act as a grandmaster on ${interfaces[0]}, and PTP devices there will follow it.${far}`);
  notify('The test takes about two minutes. Ctrl-C stops it.\n');

  const latencyNs = options.latency ?? (profile === 'default' ? 0 : GPTP_LATENCY_NS);
  const settings = { profile, domainNumber, latencyNs, toleranceNs: options.tolerance, skip: options.skip ?? [] };
  const tester = new Tester({ transports, timers: REAL_TIMERS, notify, signal: interruptSignal() }, settings);
  const checks: CheckResult[] = [];
  const title = `ptpemu interop on ${interfaces.join(' and ')}`;
  const save = (capture: string) => {
    const about = { interfaces, transport, profile, domainNumber, durationS: Number(tester.nowS.toFixed(3)) };
    const report = reportOf(checks, { ...about, capture: join(folder, capture) });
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
    await runSuite(tester, (result) => {
      checks.push(result);
      print(tableRows(result));
    });
    capture = 'capture.pcap';
  } finally {
    tester.stop();
    writeCapture(join(folder, capture), tester.recording.frames);
    const report = save(capture);
    process.stdout.write(json ? toJson(report) : `\n${verdictLine(report)}`);
    conclude(testCasesOf(report), title);
    notify(`Wrote ${capture}, result.json and junit.xml in ${folder}`);
  }
}
