import { FLAGS } from '../../src/wire/index.ts';
import { vector } from '../wire/vectors.ts';
import { EPOCH_S } from './virtual.ts';

const IDENTITY = { clockIdentity: '020000fffe0000bb', portNumber: 1 };
const RESIDENCE_S = 0.002;
const ZERO = { seconds: 0, nanoseconds: 0 };
/** Times are in nanoseconds from the tester's first TAI. */
const TAI_S = EPOCH_S + 37;
const stamp = (ns) => ({ seconds: TAI_S + Math.floor(ns / 1e9), nanoseconds: Math.floor(ns % 1e9) });
const nsOf = ({ seconds, nanoseconds }) => (seconds - TAI_S) * 1e9 + nanoseconds;

/**
 * An ordinary clock with end-to-end delay, or with `flaws.relay` a transparent clock, that shares no logic with ptpemu.
 * It leads on an oscillator that is 50 ppm fast, and follows by setting its clock at each Sync.
 */
export class EndToEndPeer {
  cables = [];
  trueClock = [];
  counts = {};
  offsetNs = 3e6;
  rate = 50e-6;
  delayNs = 0;
  logDelayInterval = 0;
  parentNs = -Infinity;

  constructor(world, flaws) {
    this.world = world;
    this.flaws = flaws;
    if (flaws.relay) return;
    this.repeat(() => 1, this.lead);
    this.repeat(() => 2 ** (flaws.logDelayInterval ?? this.logDelayInterval), this.request);
  }

  get follows() {
    return this.world.nowNs - this.parentNs < 4e9;
  }

  get clockNs() {
    const { nowNs } = this.world;
    return nowNs * (1 + this.rate) + this.offsetNs + (this.flaws.wanderNs?.(nowNs / 1e9) ?? 0);
  }

  repeat(intervalS, act) {
    this.world.after(intervalS() + 0.003, () => {
      act.call(this);
      this.repeat(intervalS, act);
    });
  }

  put(port, message) {
    const changed = this.flaws.sends ? this.flaws.sends(message, this) : message;
    if (changed) this.cables[port](changed);
  }

  send(messageType, fields) {
    this.counts[messageType] = (this.counts[messageType] ?? 0) + 1;
    const template = messageType === 'Announce' ? vector('Announce with a path').message : {};
    this.put(0, {
      ...template,
      ...{ majorSdoId: 0, minorSdoId: 0, minorVersionPTP: 1, controlField: 0, domainNumber: 0, messageTypeSpecific: 0 },
      ...{ messageType, flags: 0, correctionNs: 0, logMessageInterval: 0, sourcePortIdentity: IDENTITY, tlvs: [] },
      sequenceId: this.counts[messageType],
      ...fields,
    });
  }

  lead() {
    if (this.follows) return;
    const own = { grandmasterIdentity: IDENTITY.clockIdentity, grandmasterPriority1: 128, stepsRemoved: 0 };
    this.send('Announce', { ...own, flags: FLAGS.ptpTimescale, clockClass: 248 });
    this.send('Sync', { flags: FLAGS.twoStep, originTimestamp: ZERO });
    this.send('Follow_Up', { preciseOriginTimestamp: stamp(this.clockNs) });
  }

  request() {
    if (!this.follows) return;
    this.requestNs = this.clockNs;
    this.send('Delay_Req', { logMessageInterval: 127, originTimestamp: ZERO });
  }

  receive(port, heard) {
    const message = this.flaws.hears ? this.flaws.hears(heard, this) : heard;
    if (message && this.flaws.relay) this.forward(1 - port, message);
    else if (message) this[`on${message.messageType}`]?.(message);
  }

  forward(port, message) {
    const isEvent = ['Sync', 'Delay_Req'].includes(message.messageType);
    const correctionNs = message.correctionNs + (isEvent ? RESIDENCE_S * 1e9 : 0);
    this.world.after(RESIDENCE_S, () => this.put(port, { ...message, correctionNs }));
  }

  onAnnounce({ grandmasterPriority1 }) {
    if (grandmasterPriority1 < 128) this.parentNs = this.world.nowNs;
  }

  onSync() {
    const { nowNs } = this.world;
    this.syncNs = this.clockNs;
    if (this.follows) this.trueClock.push({ atS: nowNs / 1e9, aheadNs: 37e9 + (this.syncNs - nowNs) });
  }

  onFollow_Up({ preciseOriginTimestamp, correctionNs }) {
    if (!this.follows) return;
    const errorNs = this.syncNs - nsOf(preciseOriginTimestamp) - correctionNs - this.delayNs;
    this.offsetNs += this.world.nowNs * this.rate - errorNs * (this.flaws.gain ?? 1);
    this.rate = 0;
    this.leftNs = errorNs * (1 - (this.flaws.gain ?? 1));
  }

  onDelay_Req({ sequenceId, sourcePortIdentity: requestingPortIdentity, correctionNs }) {
    const receiveTimestamp = stamp(this.clockNs);
    if (!this.follows) this.send('Delay_Resp', { sequenceId, requestingPortIdentity, correctionNs, receiveTimestamp });
  }

  onDelay_Resp({ receiveTimestamp, correctionNs, logMessageInterval }) {
    this.logDelayInterval = logMessageInterval;
    const upNs = nsOf(receiveTimestamp) - correctionNs - this.requestNs;
    if (this.leftNs !== undefined) this.delayNs = (this.delayNs + this.leftNs + upNs) / 2;
  }
}
