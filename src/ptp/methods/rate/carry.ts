// How rate ratio, its drift and time are carried across a hop: McCall 2023, section 8.1.
import type { ProtocolSettings } from '../../config.ts';
import { NS_PER_S } from '../../instant.ts';

/** A frequency ratio minus 1, and its change per second. */
export interface Rate {
  readonly offset: number;
  readonly driftPerS: number;
}

/** mRR_a and RRdriftRate: the rate to the grandmaster as a Sync arrives. */
export function rateAtIngress(
  upstream: Rate,
  neighbor: Rate,
  linkDelayNs: number,
  settings: Pick<ProtocolSettings, 'rateAccumulation' | 'driftForms'>,
): Rate {
  const upstreamDriftPerS =
    settings.driftForms === 'exact' ? upstream.driftPerS / (1 + neighbor.offset) : upstream.driftPerS;
  const upstreamOffset = upstream.offset + (upstreamDriftPerS * linkDelayNs) / NS_PER_S;
  const product = settings.rateAccumulation === 'multiply' ? upstreamOffset * neighbor.offset : 0;
  return { offset: upstreamOffset + neighbor.offset + product, driftPerS: upstreamDriftPerS + neighbor.driftPerS };
}

/** What a relay adds to the correctionField: link delay and residence, at mRR_b, the rate half way through both. */
export function transitNs(ingress: Rate, linkDelayNs: number, residenceNs: number): number {
  const midwayOffset = ingress.offset + (ingress.driftPerS * (residenceNs - linkDelayNs)) / (2 * NS_PER_S);
  return (1 + midwayOffset) * (linkDelayNs + residenceNs);
}

/** mRR_c: the rate as the Sync leaves. */
export const rateAtEgress = (ingress: Rate, residenceNs: number): Rate => ({
  offset: ingress.offset + (ingress.driftPerS * residenceNs) / NS_PER_S,
  driftPerS: ingress.driftPerS,
});

const SCALE = 2 ** 41;

/** Scales a rate for the fields of the TLVs, which round toward minus infinity and saturate at about ±976 ppm. */
export const toScaledRate = (value: number): number =>
  Math.max(-0x8000_0000, Math.min(0x7fff_ffff, Math.floor(value * SCALE))) | 0;

export const fromScaledRate = (scaled: number): number => scaled / SCALE;
