// Answers to Management requests.
import {
  ACTIONS,
  type DataSet,
  type DataSetName,
  dataSetNameOf,
  dataSetTlv,
  managementErrorTlv,
  managementIdOf,
  managementTlv,
} from '../wire/management.ts';
import { MANAGEMENT_IDS } from '../wire/management-ids.ts';
import { NO_INTERVAL } from '../wire/profiles.ts';
import { ALL_PORTS, addresses } from '../wire/signaling.ts';
import type { Header, Management, PortIdentity, Tlv } from '../wire/types.ts';

type ClockDataSetName = Exclude<DataSetName, 'PORT_DATA_SET'>;

/** Each is called only when it is asked for. */
export type DataSets = { readonly [Name in ClockDataSetName]: () => DataSet<Name> } & {
  /** One for each port of the clock. */
  readonly PORT_DATA_SET: () => readonly DataSet<'PORT_DATA_SET'>[];
};

const KNOWN_IDS: readonly number[] = Object.values(MANAGEMENT_IDS);

/**
 * The answers to a Management message: none if it is no request or is meant for another clock, and one from each
 * addressed port for the port data set. Nothing can be changed. `header` is that of the port at which it arrived.
 */
export function answerManagement(request: Management, dataSets: DataSets, header: Header): Management[] {
  const { actionField, targetPortIdentity: target } = request;
  const id = managementIdOf(request);
  const isRequest = actionField === ACTIONS.GET || actionField === ACTIONS.SET || actionField === ACTIONS.COMMAND;
  const clock = { ...header.sourcePortIdentity, portNumber: target.portNumber };
  if (id === undefined || !isRequest || !addresses(target, clock)) return [];

  const hops = Math.max(0, request.startingBoundaryHops - request.boundaryHops);
  const answer = (tlv: Tlv, sourcePortIdentity: PortIdentity = header.sourcePortIdentity): Management => ({
    ...header,
    messageType: 'Management',
    sourcePortIdentity,
    sequenceId: request.sequenceId,
    logMessageInterval: NO_INTERVAL,
    targetPortIdentity: request.sourcePortIdentity,
    startingBoundaryHops: hops,
    boundaryHops: hops,
    actionField: actionField === ACTIONS.COMMAND ? ACTIONS.ACKNOWLEDGE : ACTIONS.RESPONSE,
    tlvs: [tlv],
  });
  const name = dataSetNameOf(id);
  if (id === MANAGEMENT_IDS.NULL_MANAGEMENT) return [answer(managementTlv(id))];
  if (!KNOWN_IDS.includes(id)) return [answer(managementErrorTlv('NO_SUCH_ID', id))];
  if (name && actionField === ACTIONS.SET) return [answer(managementErrorTlv('NOT_SETABLE', id))];
  if (!name || actionField !== ACTIONS.GET) return [answer(managementErrorTlv('NOT_SUPPORTED', id))];
  if (name !== 'PORT_DATA_SET') return [answer(dataSetTlv(name, dataSets[name]()))];
  const ports = dataSets.PORT_DATA_SET().filter(({ portIdentity }) => addresses(target, portIdentity));
  if (ports.length === 0 && target.portNumber !== ALL_PORTS.portNumber) {
    return [answer(managementErrorTlv('WRONG_VALUE', id))];
  }
  return ports.map((port) => answer(dataSetTlv(name, port), port.portIdentity));
}
