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

const [GLOBAL, UNICAST_TABLE] = ['global', 'unicast_master_table'];

export class Ptp4lSettings {
  /** The lines of each interface's section, by its name, in the order of the file. */
  readonly sections = new Map<string, string[]>();
  private readonly values = new Map<string, string>();

  constructor(text: string, args: readonly string[] = []) {
    let section = GLOBAL;
    for (const line of text.split('\n').map((each) => each.trim())) {
      const heading = /^\[\s*([^\s\]]+)/.exec(line)?.[1];
      const [, name, value] = /^([^#\s]\S*)\s+(.*)$/.exec(line) ?? [];
      if (heading) {
        section = [GLOBAL, UNICAST_TABLE].find((each) => each === heading.toLowerCase()) ?? heading;
        if (section !== GLOBAL && section !== UNICAST_TABLE && !this.sections.has(section))
          this.sections.set(section, []);
      } else if (name && value) {
        this.set(section, name, value);
        this.sections.get(section)?.push(line);
      }
    }
    for (const [index, arg] of args.entries()) {
      const [, name, value = args[index + 1]] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
      if (name && value) this.set(GLOBAL, name, value);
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
    const value = Number(this.word(name, port));
    return Number.isFinite(value) ? value : fallback;
  }

  get isTransparent(): boolean {
    return this.word('clock_type')?.endsWith('_tc') ?? false;
  }

  private set(section: string, name: string, value: string): void {
    this.values.set(`${section} ${OLD_NAMES.get(name) ?? name}`, value);
  }
}
