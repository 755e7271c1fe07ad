// ptp4l of linuxptp 3 and 4.
import { TRANSITION } from '../../formats/logs/linuxptp/parse-line.ts';
import { Ptp4lSettings } from '../../scenario/daemon/ptp4l-settings.ts';
import { CONFIG_PATH, mustFollow, type Program } from './program.ts';

const OFFSET = /master offset +(-?\d+) s(\d) freq +\S+ path delay +(-?\d+)/;
const GRANDMASTER = /selected (?:best master|local) clock ([\da-f.]{18})/;
const LOG_INFO = 6;

export const PTP4L: Program = {
  /** Our lines go after the user's, so that ptp4l's messages give the user's line numbers. */
  launch(node, { config = '', args }, network) {
    const settings = new Ptp4lSettings(config, args);
    const interfaces = [...settings.sections.keys()];
    for (let number = 0; interfaces.length < node.ports.length; number++)
      if (!interfaces.includes(`eth${number}`)) interfaces.push(`eth${number}`);
    // With no election, each port must be told its role.
    const hasFixedRoles = settings.word('BMCA') === 'noop';
    const lines = [
      '[global]',
      // G.8275 does not compare priority1.
      ...(mustFollow(node, network) ? ['priority1 255', 'priority2 255'] : []),
      ...interfaces.flatMap((name, port) => [
        `[${name}]`,
        ...settings.linesOf(port),
        ...(hasFixedRoles ? [`masterOnly ${Number(node.ports[port]?.role !== 'receiver')}`] : []),
      ]),
    ];
    const followsByRole = hasFixedRoles
      ? [`--slaveOnly=${Number(node.ports.some(({ role }) => role === 'receiver'))}`]
      : [];
    // A line for each Sync and each change of state, whatever the options say.
    const level = Math.max(LOG_INFO, settings.number('logging_level', LOG_INFO));
    const logging = ['-m', '-q', `--logging_level=${level}`, '--summary_interval=-128'];
    return {
      args: ['-f', CONFIG_PATH, ...args, ...logging, ...followsByRole],
      config: `${config}\n${lines.join('\n')}\n`,
      interfaces,
    };
  },

  logsEachSync: true,

  read(line) {
    const [, offset, servoState, delay] = OFFSET.exec(line) ?? [];
    // Until it has a delay, a ptp4l that runs free logs zeros that are no measurement.
    if (offset === '0' && servoState === '0' && delay === '0') return undefined;
    if (offset) return { measured: { offsetNs: Number(offset), delayNs: Number(delay) } };
    const [, portNumber, , state] = TRANSITION.exec(line) ?? [];
    if (state) return { port: { index: Number(portNumber) - 1, state: state.replace('GRAND_', '') } };
    // The best clock that it has just selected was then only the best of the others.
    if (line.includes('assuming the grand master role')) return { grandmaster: null };
    const identity = GRANDMASTER.exec(line)?.[1];
    return identity ? { grandmaster: identity.replaceAll('.', '') } : undefined;
  },
};
