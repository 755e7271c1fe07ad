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
  /** The lines of each interface's section, by its name, in the order of the file. */
  readonly sections = new Map<string, string[]>();
  private readonly values = new Map<string, string>();

  constructor(text: string, args: readonly string[] = []) {
    let section = GLOBAL;
    for (const line of text.split('\n').map((each) => each.trim())) {
      const heading = /^\[[\s[\]]*([^\s[\]]+)/.exec(line)?.[1];
      const [, name, value] = /^([^#\s]\S*)\s+(.*)$/.exec(line) ?? [];
      if (heading) {
        section = [GLOBAL, UNICAST_TABLE].find((each) => each === line.toLowerCase()) ?? heading;
        if (section !== GLOBAL && section !== UNICAST_TABLE && !this.sections.has(section))
          this.sections.set(section, []);
      } else if (name && value) {
        this.set(section, name, value);
        this.sections.get(section)?.push(line);
      }
    }
    const unread = [...args];
    for (let arg = unread.shift(); arg !== undefined; arg = unread.shift()) {
      // Each long option has a value, which may look like an option, as in `--logSyncInterval -4`.
      const [, name, joined] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
      if (name) this.set(GLOBAL, name, joined ?? unread.shift() ?? '');
      for (const letter of /^-([246AEPHSLsmq]+)$/.exec(arg)?.[1] ?? '') {
        const setting = SHORT_OPTIONS.get(letter);
        if (setting) this.set(GLOBAL, ...setting);
      }
    }
  }

  /** In lower case. A node's ports take the interfaces' sections in order, and the last serves all further ports. */
  word(name: string, port = 0): string | undefined {
    const sections = [...this.sections.keys()];
    const section = sections[port] ?? sections.at(-1);
    return (this.values.get(`${section} ${name}`) ?? this.values.get(`${GLOBAL} ${name}`))?.toLowerCase();
  }

  number(name: string, fallback: number, port = 0): number {
    return integerOf(this.word(name, port)) ?? fallback;
  }

  get isTransparent(): boolean {
    return this.word('clock_type')?.endsWith('_tc') ?? false;
  }

  private set(section: string, name: string, value: string): void {
    this.values.set(`${section} ${OLD_NAMES.get(name) ?? name}`, value);
  }
}
