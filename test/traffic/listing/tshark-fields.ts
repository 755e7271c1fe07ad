const CODES = {
  Sync: 0,
  Delay_Req: 1,
  Pdelay_Req: 2,
  Pdelay_Resp: 3,
  Follow_Up: 8,
  Delay_Resp: 9,
  Pdelay_Resp_Follow_Up: 10,
  Announce: 11,
  Signaling: 12,
  Management: 13,
};

const id = (identity) => `0x${identity}`;
const scaledCorrection = (m) => m.exactCorrectionField ?? BigInt(m.correctionNs * 65_536);

/** tshark decodes by 802.1AS only over Ethernet. */
const isGptp = (m) => m.transport === 'ethernet' && m.majorSdoId === 1;
const is =
  (...types) =>
  (m) =>
    types.includes(m.messageType) && m;
const gptpTlv =
  (...types) =>
  (m) =>
    isGptp(m) && m.tlvs.find(({ type }) => types.includes(type));

/** What 802.1AS reserves, tshark leaves out. */
const withOrigin =
  (...types) =>
  (m) =>
    is(...types)(m) &&
    (!isGptp(m) || m.messageType === 'Delay_Req' || (m.messageType === 'Sync' && !(m.flags & 0x200))) &&
    m;

const same = (...names) => Object.fromEntries(names.map((name) => [name, (part) => part[name]]));
const lower = (...names) => Object.fromEntries(names.map((name) => [name.toLowerCase(), (part) => part[name]]));
const timestamp = (field) => ({
  [`${field.toLowerCase()}.seconds`]: (m) => m[field].seconds,
  [`${field.toLowerCase()}.nanoseconds`]: (m) => m[field].nanoseconds,
});
const port = (field, identityName, numberName) => ({
  [identityName]: (m) => id(m[field].clockIdentity),
  [numberName]: (m) => m[field].portNumber,
});
const requester = (identityName) => port('requestingPortIdentity', identityName, 'requestingsourceportid');
const target = port('targetPortIdentity', 'targetportidentity', 'targetportid');

/** [the prefix of tshark's names, the part of a message that they describe if it has one, our value for each]. */
const GROUPS = [
  ['frame', (m) => m, { number: (m) => m.frame, time_epoch: (m) => m.time }],
  ['ip', (m) => m.transport === 'udp4' && m, { src: (m) => m.source, dst: (m) => m.destination }],
  ['ipv6', (m) => m.transport === 'udp6' && m, { src: (m) => m.source, dst: (m) => m.destination }],
  ['udp', (m) => m, { srcport: (m) => m.sourcePort, dstport: (m) => m.destinationPort }],
  [
    'ptp.v2',
    (m) => m,
    {
      ...lower('majorSdoId', 'minorVersionPTP', 'messageLength', 'domainNumber', 'minorSdoId', 'flags'),
      ...lower('messageTypeSpecific', 'sequenceId', 'controlField'),
      ...port('sourcePortIdentity', 'clockidentity', 'sourceportid'),
      messagetype: (m) => CODES[m.messageType],
      logmessageperiod: (m) => m.logMessageInterval,
      'correction.ns': (m) => scaledCorrection(m) >> 16n,
      'correction.subns': (m) => Number(scaledCorrection(m) & 0xffffn) / 65_536,
      timesource: (m) => m.timeSource,
    },
  ],
  ['ptp.v2.sdr', withOrigin('Sync', 'Delay_Req'), timestamp('originTimestamp')],
  ['ptp.v2.pdrq', withOrigin('Pdelay_Req'), timestamp('originTimestamp')],
  ['ptp.v2.an', withOrigin('Announce'), timestamp('originTimestamp')],
  ['ptp.v2.fu', is('Follow_Up'), timestamp('preciseOriginTimestamp')],
  ['ptp.v2.dr', is('Delay_Resp'), { ...timestamp('receiveTimestamp'), ...requester('requestingsourceportidentity') }],
  [
    'ptp.v2.pdrs',
    is('Pdelay_Resp'),
    { ...timestamp('requestReceiptTimestamp'), ...requester('requestingportidentity') },
  ],
  [
    'ptp.v2.pdfu',
    is('Pdelay_Resp_Follow_Up'),
    { ...timestamp('responseOriginTimestamp'), ...requester('requestingportidentity') },
  ],
  [
    'ptp.v2.an',
    is('Announce'),
    {
      origincurrentutcoffset: (m) => m.currentUtcOffset,
      priority1: (m) => m.grandmasterPriority1,
      priority2: (m) => m.grandmasterPriority2,
      grandmasterclockclass: (m) => m.clockClass,
      grandmasterclockaccuracy: (m) => m.clockAccuracy,
      grandmasterclockvariance: (m) => m.offsetScaledLogVariance,
      grandmasterclockidentity: (m) => id(m.grandmasterIdentity),
      localstepsremoved: (m) => m.stepsRemoved,
      pathsequence: (m) => m.tlvs.find(({ type }) => type === 'PathTrace')?.pathSequence.map(id),
    },
  ],
  ['ptp.v2.sig', is('Signaling'), target],
  [
    'ptp.v2.sig.tlv',
    (m) => is('Signaling')(m) && !isGptp(m) && m.tlvs,
    { tlvType: (tlvs) => tlvs.map((t) => t.tlvType), lengthField: (tlvs) => tlvs.map((t) => t.value.length) },
  ],
  [
    'ptp.v2.mm',
    is('Management'),
    {
      ...target,
      ...lower('startingBoundaryHops', 'boundaryHops'),
      action: (m) => m.actionField,
      tlvType: (m) => m.tlvs[0].tlvType,
      lengthField: (m) => m.tlvs[0].value.length,
    },
  ],
  [
    'ptp.as.fu',
    gptpTlv('FollowUpInformation'),
    {
      ...same('cumulativeScaledRateOffset', 'gmTimeBaseIndicator', 'scaledLastGmFreqChange'),
      lastGmPhaseChange: (tlv) => BigInt.asUintN(96, tlv.lastGmPhaseChange).toString(16),
    },
  ],
  [
    'ptp.as.sig.tlv',
    gptpTlv('MessageIntervalRequest', 'GptpCapable', 'GptpCapableIntervalRequest'),
    {
      ...lower('linkDelayInterval', 'timeSyncInterval', 'announceInterval'),
      // Version 4.0 passes over the flags of gPTP-capable.
      flags: (tlv) => (tlv.type === 'GptpCapable' ? undefined : tlv.flags),
      gptpcapablemessageinterval: (tlv) => tlv.logGptpCapableMessageInterval,
    },
  ],
];

export const TSHARK_FIELDS = GROUPS.flatMap(([prefix, , values]) =>
  Object.keys(values).map((key) => `${prefix}.${key}`),
);

/** What tshark should print for an object from `decode --json`. */
export function tsharkValuesOf(message) {
  const row = {};
  for (const [prefix, partOf, values] of GROUPS) {
    const part = partOf(message);
    for (const [key, get] of part ? Object.entries(values) : []) {
      if (get(part) !== undefined) row[`${prefix}.${key}`] = [get(part)].flat().map(String);
    }
  }
  return row;
}
