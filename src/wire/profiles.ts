// The field values in which 802.1AS and the default profile of IEEE 1588 differ.
import { isPdelay } from './message-types.ts';
import type { CheckProfileName, Message, ProfileName } from './types.ts';

/** The logMessageInterval of a message that states no interval. */
export const NO_INTERVAL = 0x7f;

/** Under gPTP, the priority1 of a clock that cannot be a grandmaster. A network of only these has no Syncs. */
export const NOT_GRANDMASTER_CAPABLE = 255;

interface Profile {
  readonly majorSdoId: number;
  readonly minorSdoId: number;
  readonly minorVersionPTP: number;
  readonly controlField: number;
  /** The correctionField of a two-step Pdelay_Resp is this times the fraction of a nanosecond in t2. */
  readonly requestReceiptFractionSign: 1 | -1;
  /** Whether a Pdelay_Req states its interval, rather than NO_INTERVAL. */
  readonly pdelayReqStatesInterval: boolean;
  /** Whether Follow_Up and one-step Sync must carry the Follow_Up information TLV. */
  readonly followUpInformation: boolean;
}

/** What a sender writes under IEEE 802.1AS-2020 and under the default profiles of IEEE 1588-2019. */
export const PROFILES: Readonly<Record<ProfileName, Profile>> = {
  gptp: {
    majorSdoId: 1,
    minorSdoId: 0,
    minorVersionPTP: 1,
    controlField: 0,
    requestReceiptFractionSign: 1,
    pdelayReqStatesInterval: true,
    followUpInformation: true,
  },
  default: {
    majorSdoId: 0,
    minorSdoId: 0,
    minorVersionPTP: 1,
    controlField: 0,
    requestReceiptFractionSign: -1,
    pdelayReqStatesInterval: false,
    followUpInformation: false,
  },
};

/** The profile whose encodings each one uses. */
export const BASE_PROFILES: Readonly<Record<CheckProfileName, ProfileName>> = {
  gptp: 'gptp',
  default: 'default',
  automotive: 'gptp',
  'g8275.1': 'default',
};

/** The majorSdoId of the common mean link delay service, whose Pdelay messages serve any profile and domain. */
export const COMMON_LINK_DELAY_SDO_ID = 2;

/** Whether a message is one of that service's: Pdelay, or the Signaling by which it asks for another interval. */
export const isOfCommonService = ({ messageType, majorSdoId }: Message): boolean =>
  majorSdoId === COMMON_LINK_DELAY_SDO_ID && (isPdelay(messageType) || messageType === 'Signaling');

/** Whose rules the correctionFields of a Pdelay exchange follow. The common service follows IEEE 1588, in gPTP too. */
export const correctionRulesOf = ({ majorSdoId }: Pick<Profile, 'majorSdoId'>): ProfileName =>
  majorSdoId === PROFILES.gptp.majorSdoId ? 'gptp' : 'default';
