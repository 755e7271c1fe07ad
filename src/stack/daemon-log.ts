import { printable } from '../support/text.ts';

const LAST_LINES = 8;
const MAX_LINE_CHARACTERS = 4096;

/** Splits what a daemon prints into lines, and keeps the last few for the message if it fails. */
export class DaemonLog {
  private readonly lastLines: string[] = [];
  private unfinishedLine = '';

  constructor(private readonly onLine: (line: string) => void) {}

  add(bytes: Buffer): void {
    const lines = (this.unfinishedLine + bytes.toString()).split('\n');
    this.unfinishedLine = (lines.at(-1) as string).length < MAX_LINE_CHARACTERS ? (lines.pop() as string) : '';
    for (const line of lines) {
      if (this.lastLines.push(line) > LAST_LINES) this.lastLines.shift();
      this.onLine(line);
    }
  }

  finish(): void {
    if (this.unfinishedLine) this.add(Buffer.from('\n'));
  }

  describeEnd(): string {
    const lines = this.lastLines.map((line) => `\n  ${printable(line)}`).join('');
    return lines ? `Its log ends:${lines}` : 'Its log is empty';
  }
}
