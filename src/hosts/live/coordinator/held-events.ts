// Keeps the nodes' results from the run's record until the whole network has come as far. A run may be stopped at any
// moment, and its summary must then hold nothing from beyond the time that it states.
import type { NodeEvent } from '../protocol/control.ts';

interface Held {
  readonly timeNs: number;
  readonly event: NodeEvent;
}

export class HeldEvents {
  private readonly byNode = new Map<number, Held[]>();

  add({ node, timeNs }: { node: number; timeNs: number }, event: NodeEvent): void {
    const held = this.byNode.get(node);
    if (held) held.push({ timeNs, event });
    else this.byNode.set(node, [{ timeNs, event }]);
  }

  /** Gives each node's events up to its last from that time or before, in the order in which they came. */
  *takeUntil(untilNs: number, nodes: Iterable<number> = this.byNode.keys()): Generator<NodeEvent> {
    for (const node of nodes) {
      const held = this.byNode.get(node) ?? [];
      for (const { event } of held.splice(0, held.findLastIndex(({ timeNs }) => timeNs <= untilNs) + 1)) yield event;
    }
  }
}
