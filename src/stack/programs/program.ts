// What ptpemu knows of one kind of daemon: how to start it on a node, and how to read its own view from its log.
import type { Network, NodeConfig, StackConfig } from '../../scenario/model.ts';

/** Where a daemon finds its configuration. The file exists for it alone. */
export const CONFIG_PATH = '/run/ptpemu/stack.conf';

export interface Launch {
  readonly args: readonly string[];
  /** The text at `CONFIG_PATH`. */
  readonly config: string | undefined;
  /** The names of its interfaces. The first ones are the node's ports, and any others have no cable. */
  readonly interfaces: readonly string[];
}

/** What one line of a daemon's log tells. */
export interface Told {
  /** The state has its name in IEEE 1588, such as `SLAVE`. */
  readonly port?: { readonly index: number; readonly state: string };
  /** A clockIdentity, in 16 hex digits. Null where it has left the one that it named, and names no other. */
  readonly grandmaster?: string | null;
  /** At the latest Sync. */
  readonly measured?: { readonly offsetNs: number; readonly delayNs: number };
}

export interface Program {
  launch(node: NodeConfig, stack: StackConfig, network: Network): Launch;
  /** Whether it logs an offset for each Sync that it uses. */
  readonly logsEachSync: boolean;
  read(line: string): Told | undefined;
}

/** With configured roles, a daemon's own election must come out as the scenario says, so all but one get the worst priorities. */
export const mustFollow = ({ id }: NodeConfig, { roles, grandmaster }: Network): boolean =>
  roles === 'configured' && id !== grandmaster;

/** Any other daemon gets its options, and then its file and interfaces as ptp4l would. */
export const OTHER: Program = {
  launch({ ports }, { args, config }) {
    const interfaces = ports.map((_, port) => `eth${port}`);
    const file = config === undefined ? [] : ['-f', CONFIG_PATH];
    return { args: [...args, ...file, ...interfaces.flatMap((name) => ['-i', name])], config, interfaces };
  },
  logsEachSync: false,
  read: () => undefined,
};
