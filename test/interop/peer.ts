import { FLAGS } from '../../src/wire/index.ts';
import { vector } from '../wire/vectors.ts';

const CLOCK = '020000fffe0000aa';
const INITIAL = { Sync: -3, Announce: 0, Pdelay_Req: 0 };
const REQUESTED = { Sync: 'timeSyncInterval', Announce: 'announceInterval', Pdelay_Req: 'linkDelayInterval' };
const RESIDENCE_S = 0.002;
/** Its clock is 50 ppm fast, and far from the tester's. */
const RATE = 1 + 50e-6;

const TEMPLATES = {
  Sync: 'Sync, two-step',
  Follow_Up: 'Follow_Up at',
  Announce: 'Announce with a path',
  Pdelay_Req: 'Pdelay_Req of 802',
  Pdelay_Resp: 'Pdelay_Resp of 802',
  Pdelay_Resp_Follow_Up: 'Pdelay_Resp_Follow_Up',
};

const stamp = (ns) => ({ seconds: 1000 + Math.floor(ns / 1e9), nanoseconds: Math.floor(ns % 1e9) });
const between = (a, b) => (b.seconds - a.seconds) * 1e9 + b.nanoseconds - a.nanoseconds;

/** The Follow_Up information for a grandmaster that runs this many times as fast as the sender's clock. */
export const rateTlvs = (ratio) => [
  { ...vector(TEMPLATES.Follow_Up).message.tlvs[0], cumulativeScaledRateOffset: Math.round((ratio - 1) * 2 ** 41) },
];

/** Changes the messages of one type, or drops them when `change` gives nothing. */
export const on = (type, change) => (message, peer) => {
  if (message.messageType !== type) return message;
  const fields = change(message, peer);
  return fields ? { ...message, ...fields } : undefined;
};
export const discards = (type, when) => ({ hears: on(type, (...args) => !when(...args) && {}) });

/**
 * A small 802.1AS end station or relay that shares no logic with ptpemu, and that can be built with flaws.
 * `flaws.sends` and `flaws.hears` may change a message, or drop it by returning nothing.
 */
export class Peer {
  cables = [];
  logIntervals = { ...INITIAL };
  sequenceIds = new Map();
  links = [0, 1].map(() => ({ lost: Infinity, delayNs: 0 }));
  /** The better grandmaster's last Announce, and when it and its last whole Sync came. */
  parent = undefined;
  stepNs = 0;

  constructor(world, flaws) {
    this.world = world;
    this.flaws = { priority1: 248, allowedLost: 3, syncTimeout: 3, announceTimeout: 3, turnaroundS: 0.001, ...flaws };
    for (const type of Object.keys(INITIAL)) this.repeat(type);
  }

  get localNs() {
    return this.world.nowNs * (this.flaws.rate ?? RATE) + this.stepNs;
  }

  repeat(type) {
    this.world.after(2 ** this.logIntervals[type] * (this.flaws.slow === type ? 2 : 1), () => {
      this.expireParent();
      for (const port of this.cables.keys()) this[type](port);
      this.repeat(type);
    });
  }

  send(port, messageType, fields) {
    const key = `${port} ${messageType}`;
    const sequenceId = fields.sequenceId ?? this.sequenceIds.get(key) ?? 0;
    this.sequenceIds.set(key, sequenceId + 1);
    const message = {
      ...vector(TEMPLATES[messageType]).message,
      sourcePortIdentity: { clockIdentity: CLOCK, portNumber: port + 1 },
      logMessageInterval: this.logIntervals[messageType === 'Follow_Up' ? 'Sync' : messageType] ?? 127,
      correctionNs: 0,
      ...fields,
      sequenceId,
    };
    const changed = this.flaws.sends ? this.flaws.sends(message, this) : message;
    if (changed) this.cables[port](changed);
    return sequenceId;
  }

  isCapable(port) {
    const link = this.links[port];
    return link.lost <= this.flaws.allowedLost && !link.givenUp;
  }

  expireParent() {
    const { parent, world, flaws } = this;
    if (!parent) return;
    const announceIsLate = world.nowNs - parent.announceNs > flaws.announceTimeout * 1e9;
    const syncIsLate = world.nowNs - parent.syncNs > flaws.syncTimeout * 0.125e9;
    if (announceIsLate || syncIsLate) this.parent = undefined;
  }

  Pdelay_Req(port) {
    const link = this.links[port];
    if (link.request && ++link.lost > this.flaws.allowedLost && this.flaws.neverRecovers) link.givenUp = link.wasUp;
    link.request = { t1: stamp(this.localNs), sequenceId: this.send(port, 'Pdelay_Req', {}) };
  }

  Sync(port) {
    if (this.parent || this.flaws.receiverOnly || !this.isCapable(port)) return;
    const sequenceId = this.send(port, 'Sync', {});
    this.send(port, 'Follow_Up', { sequenceId, preciseOriginTimestamp: stamp(this.localNs), tlvs: rateTlvs(1) });
  }

  Announce(port) {
    if (this.flaws.receiverOnly || !this.isCapable(port) || (this.parent && port === 0)) return;
    const { announce } = this.parent ?? {};
    const own = { grandmasterPriority1: this.flaws.priority1, grandmasterIdentity: CLOCK, clockClass: 248 };
    const { sourcePortIdentity, sequenceId, ...inherited } = announce ?? own;
    const pathSequence = [...(announce?.tlvs[0].pathSequence ?? []), CLOCK];
    this.send(port, 'Announce', {
      flags: FLAGS.ptpTimescale,
      ...inherited,
      stepsRemoved: pathSequence.length - 1,
      tlvs: [{ type: 'PathTrace', pathSequence }],
    });
  }

  receive(port, heard) {
    const message = this.flaws.hears ? this.flaws.hears(heard, this) : heard;
    if (message) this[`on${message.messageType}`](message, port, this.links[port]);
  }

  onPdelay_Req({ sequenceId, sourcePortIdentity: requestingPortIdentity }, port) {
    const requestReceiptTimestamp = stamp(this.localNs);
    this.world.after(this.flaws.turnaroundS, () => {
      const echo = { sequenceId, requestingPortIdentity };
      this.send(port, 'Pdelay_Resp', { ...echo, requestReceiptTimestamp });
      this.send(port, 'Pdelay_Resp_Follow_Up', { ...echo, responseOriginTimestamp: stamp(this.localNs) });
    });
  }

  onPdelay_Resp({ requestReceiptTimestamp }, _, link) {
    Object.assign(link.request, { t2: requestReceiptTimestamp, t4: stamp(this.localNs) });
  }

  onPdelay_Resp_Follow_Up({ responseOriginTimestamp: t3 }, _, link) {
    const { t1, t2, t4 } = link.request;
    Object.assign(link, { delayNs: (between(t1, t4) - between(t2, t3)) / 2, lost: 0, request: undefined, wasUp: true });
  }

  onAnnounce(announce) {
    if (announce.grandmasterPriority1 >= this.flaws.priority1 && !this.flaws.yieldsToAnyone) return;
    const { nowNs } = this.world;
    this.parent = { syncNs: nowNs, ...this.parent, announce, announceNs: nowNs };
  }

  onSync({ sequenceId }) {
    if (this.flaws.keepsFirstSync && this.sync) return;
    this.sync = { sequenceId, ingressNs: this.localNs };
  }

  onFollow_Up({ sequenceId, preciseOriginTimestamp, correctionNs }, _, link) {
    const { sync, parent } = this;
    this.sync = undefined;
    if (!parent || !sync || (sync.sequenceId !== sequenceId && !this.flaws.keepsFirstSync)) return;
    parent.syncNs = this.world.nowNs;
    if (!this.flaws.relay) return;
    this.world.after(RESIDENCE_S, () => {
      const residenceNs = (this.localNs - sync.ingressNs) * (this.flaws.residenceShare ?? 1);
      this.send(1, 'Follow_Up', {
        sequenceId: this.send(1, 'Sync', {}),
        preciseOriginTimestamp,
        correctionNs: correctionNs + link.delayNs + residenceNs,
        tlvs: rateTlvs(1 / RATE),
      });
    });
  }

  onSignaling({ tlvs: [tlv] }) {
    if (tlv.type !== 'MessageIntervalRequest') return;
    for (const [type, field] of Object.entries(REQUESTED)) {
      if (tlv[field] !== -128) this.logIntervals[type] = tlv[field] === 126 ? INITIAL[type] : tlv[field];
    }
  }
}
