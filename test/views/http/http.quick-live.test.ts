import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { RunError } from '../../../src/support/errors.ts';
import { serve, simulatedRun } from '../../hosts/live/state/support.ts';

const CUT = JSON.stringify({ type: 'cut', link: [1, 2], for: '5s' });
const JSON_TYPE = { 'content-type': 'application/json' };

/** `fetch` does not let a caller set Host. */
const call = (url, { method = 'GET', headers = {}, body = '' } = {}) =>
  new Promise((resolve, reject) => {
    const read = async (response) => resolve({ status: response.statusCode, body: await text(response) });
    request(url, { method, headers, agent: false }, read).on('error', reject).end(body);
  });

async function running(options = {}) {
  const run = simulatedRun();
  run.runUntil(10);
  const { url } = await serve(run.state, options);
  const post = (headers = {}, body = CUT) =>
    call(`${url}/api/faults`, { method: 'POST', headers: { ...JSON_TYPE, ...headers }, body });
  return { ...run, url, post };
}

test('a posted fault is dated, listed and shown as a cut link', async () => {
  const { url, post } = await running();
  const { status, body } = await post();
  expect(status).toBe(201);
  expect(JSON.parse(body)).toMatchObject({ id: 1, type: 'cut', origin: 'live', state: 'active', atS: 10, endS: 15 });
  expect(await (await fetch(`${url}/api/faults`)).json()).toEqual({ faults: [JSON.parse(body)] });
  const run = await (await fetch(`${url}/api/status`)).json();
  expect(run).toMatchObject({ modelTimeS: 10, nodesUp: 4, nodesInSync: 3, followers: 3, cutLinks: [1] });
  expect(run.nodes.map(({ upstream }) => upstream)).toEqual([undefined, 0, 1, 2]);
});

test('requests with one Idempotency-Key make one fault, and a refused request does not use its key up', async () => {
  const { state, post } = await running();
  const step = (node, key) =>
    post(key && { 'idempotency-key': key }, JSON.stringify({ type: 'phase-step', node, step: '1us' }));
  expect((await step(9, 'a')).status).toBe(400);
  const [first, second] = await Promise.all([step(1, 'a'), step(1, 'a')]);
  expect([first.status, second]).toEqual([201, first]);
  for (const key of ['b', undefined, undefined]) await step(1, key);
  expect(await step(1, 'a')).toEqual(first);
  expect(await step(2, 'a')).toEqual({ status: 422, body: expect.stringContaining('belongs to fault #1') });
  expect(state.faults.entries).toHaveLength(4);
});

test('bad and foreign requests get a reason and inject nothing', async () => {
  const { state, url, post } = await running();
  const cases = [
    [post({ origin: 'https://site.example' }), 403, 'another web site'],
    [post({ 'sec-fetch-site': 'cross-site' }), 403, 'another web site'],
    [post({ host: 'site.example', origin: 'http://site.example' }), 403, 'expected Host to be localhost'],
    [post({ 'content-type': 'text/plain; application/json' }), 415, 'expected Content-Type application/json'],
    [post({}, '{"type":'), 400, 'expected a fault as JSON'],
    [post({}, 'null'), 400, 'expected'],
    [post({}, '{"type":"stop","node":99}'), 400, '99'],
    [post({}, ' '.repeat(20_000)), 413, 'at most 16384 bytes'],
    [call(`${url}/api/faults`, { method: 'OPTIONS' }), 405, 'expected GET or POST'],
    [call(`${url}/api/status`, { headers: { host: 'site.example' } }), 403, 'expected Host'],
    [call(`${url}/api/events?nodes=x`), 400, 'nodes: expected'],
    [call(`${url}/api/events?domain=first`), 400, 'domain: expected'],
    [call(`${url}/metrics?window=61`), 400, 'window: expected whole seconds from 1 to 60'],
    [call(`${url}/package.json`), 404, '/metrics'],
  ];
  for (const [answer, status, reason] of cases)
    expect(await answer).toEqual({ status, body: expect.stringContaining(reason) });
  expect(state.faults.entries).toEqual([]);
});

test('with a token, faults need it and reading does not, under any host name', async () => {
  const { url, post } = await running({ token: 'secret' });
  const headers = { host: 'monitor:9319' };
  for (const path of ['/', '/app.js', '/app.css', '/metrics', '/healthz', '/api/status', '/api/network']) {
    expect((await call(url + path, { headers })).status, path).toBe(200);
  }
  expect((await post()).status).toBe(401);
  expect((await call(`${url}/api/faults`)).status).toBe(401);
  expect((await post({ authorization: 'Bearer wrong' })).status).toBe(401);
  expect((await post({ authorization: 'Bearer secret', origin: 'https://site.example' })).status).toBe(403);
  expect((await post({ ...headers, authorization: 'Bearer secret' })).status).toBe(201);
});

test('a run that cannot take a fault says why', async () => {
  const injectFault = () => {
    throw new RunError('the run has not started');
  };
  const { post } = await running({ injectFault });
  expect(await post()).toEqual({ status: 409, body: '{"error":"the run has not started"}\n' });
});

test('a port in use gets a message that says what to do', async () => {
  const { state, url } = await running();
  const port = Number(new URL(url).port);
  await expect(serve(state, { port })).rejects.toThrow(
    `port ${port} on 127.0.0.1 is in use. Choose another with --port`,
  );
});

test('the event stream gives the history since start-up, and then each new sample once', async () => {
  const { url, samples, runUntil } = await running();
  const updates = [];
  let pending = '';
  for await (const chunk of (await fetch(`${url}/api/events?nodes=3`)).body.pipeThrough(new TextDecoderStream())) {
    const events = (pending + chunk).split('\n\n');
    pending = events.pop();
    updates.push(...events.map((event) => JSON.parse(event.slice('data: '.length))));
    if (updates.at(-1)?.status.modelTimeS === 12) break;
    if (updates.length > 0) runUntil(12);
  }
  expect(updates.filter(({ network }) => network)).toEqual([updates[0]]);
  const sent = updates.flatMap((update) => update.samples[3].map(([timeS]) => timeS));
  expect(sent).toEqual(samples.filter(({ node, inSync }) => node === 3 && inSync).map(({ timeNs }) => timeNs / 1e9));
});

test("the event stream gives one domain's samples, or else those of the application's clock", async () => {
  const faults = [{ at: '11s', type: 'stop', node: 0 }];
  const { state, samples, runUntil } = simulatedRun({ extends: 'hot-standby', faults });
  runUntil(14);
  const { url } = await serve(state);
  const cases = {
    '&domain=0': ({ domain }) => domain === 0,
    '&domain=1': ({ domain }) => domain === 1,
    '': ({ selected }) => selected,
  };
  for (const [query, chosen] of Object.entries(cases)) {
    const [response] = await once(request(`${url}/api/events?nodes=2${query}`, { agent: false }).end(), 'response');
    const [line] = await once(createInterface(response), 'line');
    response.destroy();
    const sent = JSON.parse(line.slice('data: '.length)).samples[2].map(([timeS]) => timeS);
    const taken = samples.filter((sample) => sample.node === 2 && chosen(sample)).map(({ timeNs }) => timeNs / 1e9);
    expect(sent.filter((timeS) => timeS > 5)).toEqual(taken.filter((timeS) => timeS > 5));
  }
});
