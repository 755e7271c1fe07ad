// `ptpemu run` with real daemons. The run is in a network namespace of its own, so its user is a shell script in there.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../../../support/cli.ts';
import { needs } from '../../../support/needs.ts';
import { CLI, guarded, guardedCli, lacksDaemons } from '../../../support/stack.ts';
import { readSummary, sortedLines } from '../support/results.ts';

function setUp(context) {
  needs(context, { tools: ['curl', 'pmc'] });
  const lack = lacksDaemons('ptp4l');
  if (lack) context.skip(lack);
  const cwd = scratchDir();
  return { cwd, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

/** Starts a run, types the lines once ptp4l on node 2 follows, and waits for the run's end. */
const session = (cwd, flags, lines) =>
  guarded(
    [
      'bash',
      '-c',
      `ptpemu() { "$NODE" "$CLI" "$@"; }
      "$NODE" "$CLI" run scenario.yaml ${flags} --out live 2>run.log & run=$!
      until grep -qs 'to SLAVE' live/stack-logs/node-2.log; do kill -0 $run || exit; sleep 0.1; done
      ${lines.join('\n')}
      wait $run`,
    ],
    { cwd, env: { NODE: process.execPath, CLI, TMPDIR: cwd, PATH: `${process.env.PATH}:/usr/sbin` } },
  );

test.for([
  ['configured', { hops: 4, nodes: { '2-3': { stack: 'ptp4l' } } }],
  ['elected', { hops: 3, topology: 'ring', stack: 'ptp4l', nodes: { 1: { stack: 'none' } } }],
])('with %s roles, it takes faults and pmc, and equals its simulation', async ([, scenario], context) => {
  const { cwd, read } = setUp(context);
  writeFileSync(join(cwd, 'scenario.yaml'), JSON.stringify({ ...scenario, duration: '80s' }));
  const { exitCode, stderr } = await session(cwd, '--speed 6 --pcap live.pcap', [
    // pmc waits only 100 ms, which a busy machine may miss.
    `for try in $(seq 20); do eval "$(grep -o "pmc -u.*SET'" run.log)" >pmc.txt; grep -q RESPONSE pmc.txt && break; done`,
    `until curl -s http://127.0.0.1:9319/metrics >metrics.txt; grep -q '^ptp_clock_error_seconds{node="2"' metrics.txt`,
    'do kill -0 $run || exit; sleep 0.2; done',
    'ptpemu fault stop node=2 for=3s',
    'ptpemu fault cut link=0-1 for=5s',
    'ptpemu fault frequency-step node=3 step=2ppm',
  ]);
  expect(exitCode, stderr + read('run.log')).toBe(0);
  expect(read('pmc.txt')).toMatch(/RESPONSE MANAGEMENT CURRENT_DATA_SET\s+stepsRemoved +\d/);
  expect(read('metrics.txt')).toMatch(/^ptp_clock_error_seconds\{.*node="2".*} \S+$/m);
  expect(read('live/stack-logs/node-2.log').match(/selected \/dev\/ptp0/g)).toHaveLength(2);
  expect(readdirSync(cwd).filter((name) => name.startsWith('ptpemu-'))).toEqual([]);

  await guardedCli(['simulate', 'live', '--out', 'replay', '--pcap', 'replay.pcap'], { cwd });
  const [live, replay] = [join(cwd, 'live'), join(cwd, 'replay')];
  expect(readSummary(live).faults).toHaveLength(3);
  expect({ ...readSummary(live), mode: 'simulate' }).toEqual(readSummary(replay));
  expect(sortedLines([live])).toEqual(sortedLines([replay]));
  expect(read('live/stack-logs/node-3.log')).toBe(read('replay/stack-logs/node-3.log'));
  expect(readFileSync(join(cwd, 'live.pcap')).equals(readFileSync(join(cwd, 'replay.pcap')))).toBe(true);
});

test.for([
  ['a daemon', '$daemon', /ptp4l on node 2 was killed by SIGKILL\. Its log ends:\n +ptp4l\[/],
  ['the process that hosts the network', '$host', /the process that hosts the network has died/],
])('if %s is killed, the run fails, says why, and leaves no process', async ([, victim, message], context) => {
  const { cwd, read } = setUp(context);
  const scenario = { hops: 2, nodes: { 2: { stack: 'ptp4l' } }, limits: { clock: '1s' }, settle: '1s' };
  writeFileSync(join(cwd, 'scenario.yaml'), JSON.stringify(scenario));
  const { exitCode } = await session(cwd, '--speed 6', [
    'read -r host </proc/$run/task/$run/children; read -r daemon </proc/$host/task/$host/children',
    `echo $daemon >daemon.pid; kill -9 ${victim}`,
  ]);
  expect([exitCode, read('run.log')]).toEqual([1, expect.stringMatching(message)]);
  expect(readSummary(join(cwd, 'live')).interrupted).toBe(true);
  expect(() => readFileSync(`/proc/${read('daemon.pid').trim()}/exe`)).toThrow('ENOENT');
});

test('a configuration that ptp4l refuses is bad input, and nothing is started or written', async (context) => {
  const { cwd } = setUp(context);
  writeFileSync(join(cwd, 'my.cfg'), '[global]\nlogSyncIntervall -3\n');
  const { exitCode, stderr } = await guardedCli(['run', 'my.cfg', '--out', 'live'], { cwd });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('unknown option logSyncIntervall at line 2')]);
  expect(readdirSync(cwd)).toEqual(['my.cfg']);
});

test('`monitor` and --processes refuse a network with stacks', async () => {
  const stack = ['--hops', '1', '--set', 'stack=ptp4l'];
  for (const args of [['monitor'], ['run', '--processes', '2']]) {
    const { exitCode, stderr } = await ptpemu([...args, ...stack]);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('a network with stacks runs in one process')]);
  }
});
