// The flag that says which UDP ports of a capture carry PTP.
import { Option } from 'commander';
import { PTP_UDP_PORTS, type UdpPorts } from '../../formats/frames/dissect.ts';
import { InputError } from '../../support/errors.ts';

function parsePorts(text: string): UdpPorts {
  if (text === 'any') return text;
  const ports = text.split(',').map(Number);
  if (ports.every((port) => Number.isInteger(port) && port >= 1 && port <= 65_535)) return new Set(ports);
  throw new InputError(`--udp-ports is ${JSON.stringify(text)}; expected ports such as 319,320, or "any"`);
}

export const udpPortsOption = (): Option =>
  new Option('--udp-ports <ports>', 'the UDP ports that carry PTP, or "any"')
    .argParser(parsePorts)
    .default(PTP_UDP_PORTS, '319,320');
