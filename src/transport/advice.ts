// Turns the errors of sockets into messages that say what to do.
import { codeOf, messageOf, RunError } from '../support/errors.ts';

export function udpOpenError(error: unknown, name: string, udpPort: number): RunError {
  const where = `UDP port ${udpPort} on ${name}`;
  switch (codeOf(error)) {
    case 'EACCES':
      return new RunError(
        `${where} needs root or CAP_NET_BIND_SERVICE. Run ptpemu with sudo, or let any user open it: ` +
          '"sudo sysctl net.ipv4.ip_unprivileged_port_start=319"',
      );
    case 'EPERM':
      return new RunError(`${where} needs root or CAP_NET_RAW before Linux 5.7. Run ptpemu with sudo`);
    case 'EADDRINUSE':
      return new RunError(
        `${where} is in use, probably by a PTP daemon or another run ("ss -ulpn sport = :${udpPort}" names it). ` +
          'Stop that, or put it in a network namespace of its own',
      );
    default:
      return new RunError(`Cannot open ${where}: ${messageOf(error)}`);
  }
}

export function ethernetOpenError(error: unknown, name: string): RunError {
  if (codeOf(error) !== 'EPERM') return new RunError(`Cannot open Ethernet on ${name}: ${messageOf(error)}`);
  return new RunError(
    `Ethernet on ${name} needs root or CAP_NET_RAW. Run ptpemu with sudo, or give a container "--cap-add NET_RAW"`,
  );
}

const SEND_ADVICE: Readonly<Record<string, string>> = {
  EADDRNOTAVAIL: 'The interface has no usable address. A new IPv6 address takes a second or two',
  ENETUNREACH: 'The interface is down, or has lost its address',
  ENETDOWN: 'The interface is down',
  ENOBUFS: 'The link is down or overloaded',
  EMSGSIZE: "The message is longer than the interface's MTU",
  EPERM: 'A firewall rule refuses it',
};

export function sendError(error: unknown): Error {
  const advice = SEND_ADVICE[codeOf(error) ?? ''];
  return new Error(advice ? `${messageOf(error)}. ${advice}` : messageOf(error));
}
