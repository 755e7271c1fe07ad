import { Device } from '../../../../src/device/device.ts';
import { World } from '../../../../src/device/hardware/world.ts';
import { attachmentsOf } from '../../../../src/hosts/live/external/attachments.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { decodeMessage, encodeMessage } from '../../../../src/wire/codec/codec.ts';

export const CABLE_NS = 20_000;
export const EPOCH = { s: 1_800_000_000, ns: 0 };

/**
 * Runs scenarios side by side in virtual time, with a cable between external ports on interfaces of the same name.
 * Every message is encoded. `carry(bytes, { to, cable, timeNs })` gives what arrives, as `{ bytes, lateNs }`.
 */
export function runCabled(documents, seconds, carry) {
  const samples = documents.map(() => []);
  const sent = documents.map(() => []);
  const pending = [];
  const ends = [];
  let nowNs = 0;
  const devices = documents.map((document, side) => {
    const network = compile(loadScenario({ clockIdentityPrefix: `02000${side}.fffe`, ...document }));
    const world = new World(network);
    ends.push(...attachmentsOf(network).map((attachment) => ({ side, ...attachment })));
    return network.nodes.map(({ id, ports }) => {
      const host = {
        send(port, message, stamp) {
          encodeMessage(message);
          devices[side][ports[port].peerNode].receive(ports[port].peerPort, message, stamp);
        },
        sendExternal(port, message) {
          const bytes = Buffer.from(encodeMessage(message));
          sent[side].push({ message, timeNs: nowNs });
          const far = ends.find((end) => end.side !== side && end.config.interface === ports[port].interface);
          const arrival = far && carry(bytes, { to: far.side, cable: far.config.interface, timeNs: nowNs });
          if (!arrival) return nowNs;
          pending.push({
            far,
            bytes: arrival.bytes ?? bytes,
            atNs: nowNs + CABLE_NS + Math.round(arrival.lateNs ?? 0),
          });
          pending.sort((a, b) => a.atNs - b.atNs);
          return nowNs;
        },
        sample: (sample) => samples[side].push(sample),
        stateChange() {},
      };
      return new Device(world, id, host, { epoch: EPOCH });
    });
  });
  const dueNs = (device) => Math.min(device.nextEventNs, device.nextPdelayNs);
  while (nowNs < seconds * 1e9) {
    const next = devices.flat().reduce((first, device) => (dueNs(device) < dueNs(first) ? device : first));
    nowNs = Math.min(dueNs(next), pending[0]?.atNs ?? Infinity);
    if (nowNs === pending[0]?.atNs) {
      const { far, bytes } = pending.shift();
      devices[far.side][far.node].receiveExternal(far.port, decodeMessage(bytes), nowNs);
    } else if (nowNs === next.nextPdelayNs) next.sendPdelay();
    else next.step();
  }
  return { samples, sent };
}
