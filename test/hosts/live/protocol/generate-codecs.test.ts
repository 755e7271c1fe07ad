import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { generateCodecs } from '../../../../scripts/generate-codecs.mjs';
import { setupOf } from '../../../../src/hosts/live/coordinator/setup.ts';
import * as parsed from '../../../../src/hosts/live/protocol/control.ts';
import { FrameReader } from '../../../../src/hosts/live/protocol/frame-reader.ts';
import { Simulation } from '../../../../src/hosts/sim/simulation.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { scratchDir } from '../../../support/cli.ts';

test("the codecs of a node's bundle and those of the monitor understand each other", async () => {
  const outfile = join(scratchDir(), 'control.cjs');
  const entryPoints = ['src/hosts/live/protocol/control.ts'];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', plugins: [generateCodecs] });
  const generated = createRequire(import.meta.url)(outfile);

  const network = compile(loadScenario({ extends: 'hot-standby', hops: 3, faults: [] }));
  const events = [];
  const simulation = new Simulation(network, { sample: (sample) => events.push({ sample }) });
  simulation.runUntil(1e9);
  const host = { lagS: 0, maxLagS: 0.5, junkDatagrams: 0, lostDatagrams: 3 };
  const nodes = simulation.devices.map((device) => ({ status: device.status(), host, reachedNs: 1e9 }));
  const start = {
    run: { id: 7, pace: { modelNs: -2e8, speed: 1 } },
    late: false,
    roleHorizonNs: Infinity,
    batchNs: 5e8,
  };
  for (const [from, to, message] of [
    [generated.toMonitor, parsed.toMonitor, { report: { events, nodes, droppedEvents: 0 } }],
    [parsed.toNode, generated.toNode, { start }],
    [parsed.toNode, generated.toNode, { lostNode: 0 }],
    [parsed.toNode, generated.toNode, parsed.toNode.decode(parsed.toNode.encode({ setup: setupOf(network, 1) }))],
  ]) {
    const decoded = [];
    new FrameReader(2 ** 20).push(Buffer.from(from.encodeDelimited(message)), (frame) =>
      decoded.push(to.decode(frame)),
    );
    expect(decoded).toEqual([message]);
    expect(to.encode(message)).toEqual(from.encode(message));
  }
});
