import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import protobuf from 'protobufjs';
import { QUERY_FLAGS } from '../../src/deploy/services.ts';
import { eventually } from './docker-engine.ts';

/** A value in a series: the scrape no longer had it, so Prometheus writes its staleness marker. */
export const STALE = 'stale';

/** Turns scrapes of `{ timeS, values }` into the points of each series, as Prometheus would store them. */
export function pointsBySeries(scrapes) {
  const series = new Map();
  for (const { timeS, values } of scrapes) {
    for (const [key, points] of series) if (!values.has(key) && points.at(-1)[1] !== STALE) points.push([timeS, STALE]);
    for (const [key, value] of values) {
      if (!series.has(key)) series.set(key, []);
      series.get(key).push([timeS, value]);
    }
  }
  return series;
}

function labelsOf(key) {
  const pairs = [...key.matchAll(/(\w+)=("(?:[^"\\]|\\.)*")/g)].map(([, name, text]) => [name, JSON.parse(text)]);
  const all = [['__name__', key.split('{')[0]], ['instance', 'monitor:9319'], ['job', 'ptpemu'], ...pairs];
  return all.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** A WriteRequest of the remote-write protocol, as a Snappy block of one literal. */
function writeRequest(series, originS) {
  const writer = protobuf.Writer.create();
  for (const [key, points] of series) {
    writer.uint32(10).fork();
    for (const [name, value] of labelsOf(key))
      writer.uint32(10).fork().uint32(10).string(name).uint32(18).string(value).ldelim();
    for (const [timeS, value] of points) {
      writer.uint32(18).fork().uint32(9);
      if (value === STALE) writer.fixed32(2).fixed32(0x7ff00000);
      else writer.double(value);
      writer
        .uint32(16)
        .int64(Math.round((originS + timeS) * 1000))
        .ldelim();
    }
    writer.ldelim();
  }
  const body = writer.finish();
  const head = protobuf.Writer.create().uint32(body.length).finish();
  const literal = Buffer.alloc(5, 63 << 2);
  literal.writeUInt32LE(body.length - 1, 1);
  return Buffer.concat([head, literal, body]);
}

/** A real Prometheus on loopback that scrapes nothing. Recorded scrapes are written into it, so no test waits for them. */
export async function startPrometheus() {
  const dir = mkdtempSync(join(tmpdir(), 'prometheus-'));
  writeFileSync(join(dir, 'empty.yml'), '');
  const flags = ['--config.file=empty.yml', '--storage.tsdb.path=data', '--web.listen-address=127.0.0.1:0'];
  const server = execa('prometheus', [...flags, '--web.enable-remote-write-receiver', ...QUERY_FLAGS], {
    cwd: dir,
    reject: false,
  });
  let log = '';
  server.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const url = await eventually(() => {
    if (!log.includes('ready to receive')) throw new Error(`Prometheus did not start:\n${log}`);
    return `http://${/Listening on.*?(127\.0\.0\.1:\d+)/.exec(log)[1]}`;
  });
  return {
    url,
    pid: server.pid,
    /** Times count from `originS`, and each call must be later than the last. */
    async write(scrapes, originS) {
      const response = await fetch(`${url}/api/v1/write`, {
        method: 'POST',
        headers: { 'content-encoding': 'snappy', 'content-type': 'application/x-protobuf' },
        body: writeRequest(pointsBySeries(scrapes), originS),
      });
      if (!response.ok) throw new Error(await response.text());
    },
    async api(path, parameters) {
      const answer = await (
        await fetch(`${url}/api/v1/${path}`, { method: 'POST', body: new URLSearchParams(parameters) })
      ).json();
      if (answer.status !== 'success') throw new Error(`${answer.error}, in ${parameters.query}`);
      return answer.data;
    },
    async stop() {
      server.kill('SIGKILL');
      await server;
      rmSync(dir, { recursive: true });
    },
  };
}
