import type { FollowUpInformationTlv } from '../../../wire/types.ts';
import { toScaledRate } from '../../methods/rate/carry.ts';

/** The fields of a Follow_Up by which a grandmaster tells of a break in its time. */
export type TimeBase = Pick<
  FollowUpInformationTlv,
  'gmTimeBaseIndicator' | 'lastGmPhaseChange' | 'scaledLastGmFreqChange'
>;

export const FIRST_TIME_BASE: TimeBase = { gmTimeBaseIndicator: 0, lastGmPhaseChange: 0n, scaledLastGmFreqChange: 0 };

const UNITS_PER_NS = 65536;

export const nextTimeBase = (last: TimeBase, phaseChangeNs: number, rateChange: number): TimeBase => ({
  gmTimeBaseIndicator: (last.gmTimeBaseIndicator + 1) & 0xffff,
  lastGmPhaseChange: BigInt.asIntN(96, BigInt(Math.round(phaseChangeNs * UNITS_PER_NS))),
  scaledLastGmFreqChange: toScaledRate(rateChange),
});

export const phaseChangeNs = ({ lastGmPhaseChange }: TimeBase): number => Number(lastGmPhaseChange) / UNITS_PER_NS;
