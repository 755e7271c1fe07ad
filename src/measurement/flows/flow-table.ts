import { type Captured, initiatorOf, portText, vlanText } from '../../capture/pairing.ts';
import { InputError } from '../../errors.ts';

const MAX_FLOWS = 20_000;

export function checkRoom({ size }: ReadonlyMap<string, unknown>): void {
  if (size >= MAX_FLOWS) throw new InputError(`it has more than ${MAX_FLOWS} flows. Filter it first`);
}

/** What may tell one port's flows apart. */
function marksOf(captured: Captured, sighting: number): string[] {
  const { interfaceId, route, message } = captured;
  return [
    `majorSdoId ${message.majorSdoId}`,
    `interface ${interfaceId}`,
    vlanText(captured) ? `VLAN ${vlanText(captured)}` : 'no VLAN',
    [route.source, route.destination].filter(Boolean).join(' to '),
    `sighting ${sighting + 1}`,
  ];
}

/** The flows of one type of message. */
export class FlowTable<Flow> {
  private readonly flows = new Map<string, { flow: Flow; port: string; marks: string[] }>();
  /** By port and domain, the values that each mark takes. */
  private readonly marks = new Map<string, Set<string>[]>();

  constructor(private readonly make: (first: Captured) => Flow) {}

  of(captured: Captured, sighting = 0): Flow {
    const key = `${initiatorOf(captured)} ${sighting}`;
    const known = this.flows.get(key);
    if (known) return known.flow;
    checkRoom(this.flows);
    const { sourcePortIdentity, domainNumber } = captured.message;
    const port = `${portText(sourcePortIdentity)}${domainNumber === 0 ? '' : ` domain ${domainNumber}`}`;
    const [flow, marks] = [this.make(captured), marksOf(captured, sighting)];
    this.flows.set(key, { flow, port, marks });
    this.marks.set(
      port,
      marks.map((mark, i) => (this.marks.get(port)?.[i] ?? new Set<string>()).add(mark)),
    );
    return flow;
  }

  /** Each is named after its port, and after whatever differs between that port's flows. */
  named(): { name: string; flow: Flow }[] {
    return [...this.flows.values()].map(({ flow, port, marks }) => {
      const telling = marks.filter((_, i) => this.marks.get(port)?.[i]?.size !== 1);
      return { name: telling.length > 0 ? `${port} (${telling.join(', ')})` : port, flow };
    });
  }
}
