// Groups a capture's messages into flows, and names them. A flow is what one port sends, as seen on one interface and
// VLAN.
import { InputError } from '../../support/errors.ts';
import { vlanText } from '../../traffic/keys.ts';
import { Records } from '../../traffic/records.ts';
import type { SeenMessage } from '../../traffic/seen.ts';

const MAX_FLOWS = 20_000;

/** A record for each flow. A capture with too many flows is refused, as one that was dropped could not be judged. */
export class FlowRecords<Value, From extends unknown[] = []> extends Records<Value, From> {
  protected override hasRoom(): boolean {
    if (this.size < MAX_FLOWS) return true;
    throw new InputError(`it has more than ${MAX_FLOWS} flows. Filter it first`);
  }
}

/** The labels that can distinguish two flows of the same port in their names. */
function labelsOf(seen: SeenMessage): string[] {
  const { interfaceId, route, message, sighting } = seen;
  return [
    `majorSdoId ${message.majorSdoId}`,
    `interface ${interfaceId}`,
    vlanText(seen) ? `VLAN ${vlanText(seen)}` : 'no VLAN',
    [route.source, route.destination].filter(Boolean).join(' to '),
    `sighting ${sighting + 1}`,
  ];
}

/** The flows of one type of message. */
export class FlowTable<Flow> {
  private readonly flows = new FlowRecords((first: SeenMessage) => ({ first, flow: this.make(first) }));

  constructor(private readonly make: (first: SeenMessage) => Flow) {}

  of(seen: SeenMessage): Flow {
    return this.flows.of(`${seen.keys.flow} ${seen.sighting}`, seen).flow;
  }

  /** Every flow, named after its port and after whatever differs between that port's flows. */
  named(): { name: string; flow: Flow }[] {
    const valuesByPort = new Records<Set<string>[]>(() => []);
    const all = [...this.flows.values()].map(({ first, flow }) => {
      const { domainNumber } = first.message;
      const port = `${first.keys.port}${domainNumber === 0 ? '' : ` domain ${domainNumber}`}`;
      const [labels, values] = [labelsOf(first), valuesByPort.of(port)];
      for (const [i, label] of labels.entries()) values[i] = (values[i] ?? new Set<string>()).add(label);
      return { flow, port, labels, values };
    });
    return all.map(({ flow, port, labels, values }) => {
      const differing = labels.filter((_, i) => values[i]?.size !== 1);
      return { name: differing.length > 0 ? `${port} (${differing.join(', ')})` : port, flow };
    });
  }
}
