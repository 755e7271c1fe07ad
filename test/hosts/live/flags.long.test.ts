import { expect, test } from 'vitest';
import { ptpemu } from '../../support/cli.ts';

test.for([
  ['run --speed 0', '--speed: expected auto, or a number from 0.001 to 1000, such as 0.5, got "0"'],
  ['run --speed fast', 'got "fast"'],
  ['run --processes 1.5', '--processes: expected a whole number from 1 to 100000, got "1.5"'],
  ['run --port 70000', '--port: expected a whole number from 0 to 65535, got "70000"'],
  ['monitor --control-port x', '--control-port: expected a whole number'],
  ['monitor --token-file /', '--token-file: expected a file that can be read, got /'],
  ['run --log-format xml', '--log-format: expected text or json, got "xml"'],
  ['run --log-file /', '--log-file: expected a file that can be written'],
  ['monitor --page-url here', '--page-url: expected an address'],
  ['node', '--id is missing'],
  ['node --id 9-5', '--id: expected a node such as 7, or a rising range such as 5-9, got "9-5"'],
  ['node --id 1 --monitor http://x:1', '--monitor: expected a host and port'],
  ['node --id 1 --host here', '--host: expected an IP address'],
  ['node --id 1-2 --udp-port 65533', '--udp-port: expected a whole number from 1 to 65532'],
])('ptpemu %s is refused', async ([command, message]) => {
  const { stderr, exitCode } = await ptpemu(command.split(' '));
  expect(stderr).toContain(message);
  expect(exitCode).toBe(2);
});
