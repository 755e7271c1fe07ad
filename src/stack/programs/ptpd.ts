// ptpd 2.3, which has one port, speaks the default profile over UDP, and steers the system clock.
import { meanOf } from '../../physics/distribution.ts';
import { logIntervalOf } from '../../scenario/daemon/compile.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import { CONFIG_PATH, mustFollow, type Program } from './program.ts';

const INTERFACE = 'eth0';
/** Everything goes to its standard output, with a row of statistics for each Sync. */
const LOGGING = {
  'global:statistics_file': '/dev/stdout',
  'global:use_syslog': 'N',
  'global:log_statistics': 'Y',
  'global:statistics_log_interval': 0,
  'global:statistics_timestamp_format': 'datetime',
};

const STATES = new Map([
  ['init', 'INITIALIZING'],
  ['flt', 'FAULTY'],
  ['dsbl', 'DISABLED'],
  ['lstn', 'LISTENING'],
  ['pmst', 'PRE_MASTER'],
  ['mst', 'MASTER'],
  ['pass', 'PASSIVE'],
  ['uncl', 'UNCALIBRATED'],
  ['slv', 'SLAVE'],
]);

/** For a ptpd with no configuration file. */
function settingsOf({ protocol, syncIntervalNs, pdelayIntervalNs }: NodeConfig) {
  const logDelayInterval = logIntervalOf(meanOf(pdelayIntervalNs));
  return {
    'ptpengine:delay_mechanism':
      protocol.delayMechanism === 'none' ? 'DELAY_DISABLED' : protocol.delayMechanism.toUpperCase(),
    'ptpengine:domain': protocol.domainNumber,
    'ptpengine:priority1': protocol.priority1,
    'ptpengine:priority2': protocol.priority2,
    'ptpengine:log_sync_interval': logIntervalOf(meanOf(syncIntervalNs)),
    'ptpengine:log_announce_interval': logIntervalOf(protocol.announceIntervalNs),
    'ptpengine:log_delayreq_interval': logDelayInterval,
    'ptpengine:log_peer_delayreq_interval': logDelayInterval,
  };
}

export const PTPD: Program = {
  launch(node, { config, args }, network) {
    const preset = mustFollow(node, network) ? 'slaveonly' : network.roles === 'elected' ? 'masterslave' : 'masteronly';
    const own = config === undefined && { ...settingsOf(node), 'ptpengine:preset': preset };
    const options = Object.entries({ ...own, ...LOGGING }).map(([name, value]) => `--${name}=${value}`);
    const file = config === undefined ? [] : ['-c', CONFIG_PATH];
    return { args: [...file, '-C', '-L', '-i', INTERFACE, ...options, ...args], config, interfaces: [INTERFACE] };
  },

  logsEachSync: true,

  /** A row is the time, the state, the parent and its grandmaster, the delay, the offset, three more, and the message's letter. */
  read(line) {
    const [, word = '', parent = '', delayS, offsetS, , , , letter] = line.split(',').map((cell) => cell.trim());
    const state = STATES.get(word.split('_')[0] as string);
    if (!state) return undefined;
    const nsOf = (seconds: string | undefined) => Math.round(Number(seconds) * 1e9);
    return {
      port: { index: 0, state },
      grandmaster: parent.match(/[\da-f]{16}(?![\da-f])/g)?.at(-1),
      ...(letter === 'S' && { measured: { offsetNs: nsOf(offsetS), delayNs: nsOf(delayS) } }),
    };
  },
};
