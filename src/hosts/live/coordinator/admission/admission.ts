import { isIP } from 'node:net';
import type { PluginRecord } from '../../../../plugins/source.ts';
import { isLoopback, refusalOf } from '../../../../transport/access.ts';
import { type Hello, PROTOCOL_VERSION } from '../../protocol/control.ts';

const isPort = (port: number) => port > 0 && port < 2 ** 16;

/** Why a process may not join a run of this many nodes, or undefined if it may. */
export function objectionTo(
  hello: Hello,
  peerAddress: string | undefined,
  { token, plugins }: { readonly token: string | undefined; readonly plugins: readonly PluginRecord[] },
  nodes: number,
): string | undefined {
  const refusal = refusalOf(peerAddress, hello.token, token);
  if (refusal) return refusal;
  if (hello.version !== PROTOCOL_VERSION) return 'the node and the monitor are different versions of ptpemu';
  if (`${plugins.map(({ sha256 }) => sha256).sort()}` !== `${hello.plugins?.toSorted() ?? []}`) {
    const names = plugins.map(({ name }) => name).join(', ') || 'none';
    return `--plugin: expected the same files as the monitor has (${names}), with the same contents`;
  }
  if (!hello.addresses?.length) return 'it has no nodes';
  for (const { node, host, eventPort, generalPort } of hello.addresses) {
    if (node >= nodes) return `--id: expected a node from 0 to ${nodes - 1}, as in the monitor's scenario, got ${node}`;
    if (!isIP(host) || !isPort(eventPort) || !isPort(generalPort)) return `node ${node} has no valid address`;
    if (isLoopback(host) && !isLoopback(peerAddress)) {
      return `--host: expected an address that the other nodes can reach, or 0.0.0.0, got ${host}`;
    }
  }
  return undefined;
}
