import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findTool } from './needs.ts';

/** For `needs`. */
export const PTP4L_NEEDS = { tools: ['ip', 'ptp4l', 'setpriv'], root: true };

/** Where Debian's package puts the configurations that come with linuxptp. */
export const SHIPPED_CONFIGS = '/usr/share/doc/linuxptp/configs';

/** The settings of 802.1AS, apart from its transport. Software timestamps make a link look far longer than it is. */
export const GPTP_SETTINGS = {
  transportSpecific: 1,
  follow_up_info: 1,
  path_trace_enabled: 1,
  assume_two_step: 1,
  delay_mechanism: 'P2P',
  neighborPropDelayThresh: 1_000_000_000,
  ptp_dst_mac: '01:80:C2:00:00:0E',
};

/**
 * Starts ptp4l in a namespace, which ends it when removed. `settings` override those of the file at `configPath`.
 * It cannot steer the machine's clock: it runs free whatever the settings say, and lacks the capability too.
 */
export function startPtp4l(namespace, interfaces, settings = {}, configPath = undefined) {
  const dir = mkdtempSync(join(tmpdir(), 'ptp4l-'));
  const udsAddress = join(dir, 'socket');
  const fixed = { free_running: 1, time_stamping: 'software', uds_address: udsAddress };
  const options = Object.entries({ ...(!configPath && { tx_timestamp_timeout: 1000 }), ...settings, ...fixed });
  const child = namespace.spawn(
    findTool('setpriv'),
    [
      '--bounding-set=-sys_time',
      '--inh-caps=-sys_time',
      findTool('ptp4l'),
      '-m',
      '-q',
      ...(configPath ? ['-f', configPath] : []),
      ...interfaces.flatMap((name) => ['-i', name]),
      ...options.map(([key, value]) => `--${key}=${value}`),
    ],
    { buffer: false, all: true },
  );
  let log = '';
  child.all.on('data', (chunk) => {
    log += chunk;
  });
  const exited = child.finally(() => rmSync(dir, { recursive: true, force: true }));
  return {
    pid: child.pid,
    udsAddress,
    log: () => log,
    /** Each `master offset` so far, but for the zeros logged before there is a delay. Positive if ptp4l is ahead. */
    offsetsNs: () =>
      [...log.matchAll(/master offset\s+(-?\d+).*path delay\s+-?[1-9]/g)].map(([, offset]) => Number(offset)),
    async stop() {
      child.kill();
      await exited;
    },
  };
}
