// Reads what ptpemu must know of a ptp4l's configuration and options. ptp4l itself judges whether they are valid.

/** linuxptp 4 has new names for these, and still takes the old. */
const OLD_NAMES = new Map([
  ['clientOnly', 'slaveOnly'],
  ['serverOnly', 'masterOnly'],
]);

const SHORT_OPTIONS = new Map<string, readonly [string, string]>([
  ['2', ['network_transport', 'L2']],
  ['4', ['network_transport', 'UDPv4']],
  ['6', ['network_transport', 'UDPv6']],
  ['A', ['delay_mechanism', 'Auto']],
  ['E', ['delay_mechanism', 'E2E']],
  ['P', ['delay_mechanism', 'P2P']],
  ['s', ['slaveOnly', '1']],
]);

/** Any other line that begins with a bracket names an interface, even `[ global ]`. */
const [GLOBAL, UNICAST_TABLE] = ['[global]', '[unicast_master_table]'];

/** As C's strtol reads it, so 010 is 8. */
function integerOf(text = ''): number | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/.exec(text) ?? [];
  return digits ? Number(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1 : 1) + 0 : undefined;
}

export class Ptp4lSettings {
  /** The settings of each interface's section, by its name, in the order of the file. */
  readonly sections = new Map<string, Map<string, string>>();
  private readonly global = new Map<string, string>();

  constructor(text: string, args: readonly string[] = []) {
    let section = this.global;
    for (const line of text.split('\n').map((each) => each.trim())) {
      const heading = /^\[[\s[\]]*([^\s[\]]+)/.exec(line)?.[1];
      const [, name, value] = /^([^#\s]\S*)\s+(.*)$/.exec(line) ?? [];
      if (line.toLowerCase() === GLOBAL) section = this.global;
      else if (heading) {
        section = this.sections.get(heading) ?? new Map();
        if (line.toLowerCase() !== UNICAST_TABLE) this.sections.set(heading, section);
      } else if (name && value) section.set(OLD_NAMES.get(name) ?? name, value);
    }
    const unread = [...args];
    for (let arg = unread.shift(); arg !== undefined; arg = unread.shift()) {
      // Each long option has a value, which may look like an option, as in `--logSyncInterval -4`.
      const [, name, joined] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
      if (name) this.setOption(name, joined ?? unread.shift() ?? '');
      for (const letter of /^-([246AEPHSLsmq]+)$/.exec(arg)?.[1] ?? '') {
        const setting = SHORT_OPTIONS.get(letter);
        if (setting) this.setOption(...setting);
      }
    }
  }

  /** In lower case. */
  word(name: string, port = 0): string | undefined {
    return (this.sectionOf(port)?.get(name) ?? this.global.get(name))?.toLowerCase();
  }

  /** The lines of a port's section, as the options have left them. */
  linesOf(port: number): string[] {
    return [...(this.sectionOf(port) ?? [])].map((setting) => setting.join(' '));
  }

  number(name: string, fallback: number, port = 0): number {
    return integerOf(this.word(name, port)) ?? fallback;
  }

  get isTransparent(): boolean {
    return this.word('clock_type')?.endsWith('_tc') ?? false;
  }

  /** A node's ports take the interfaces' sections in order, and the last serves all further ports. */
  private sectionOf(port: number): ReadonlyMap<string, string> | undefined {
    const sections = [...this.sections.values()];
    return sections[port] ?? sections.at(-1);
  }

  /** ptp4l would let an interface's section overrule an option, which would then silently do nothing. */
  private setOption(given: string, value: string): void {
    const name = OLD_NAMES.get(given) ?? given;
    this.global.set(name, value);
    for (const section of this.sections.values()) if (section.has(name)) section.set(name, value);
  }
}
