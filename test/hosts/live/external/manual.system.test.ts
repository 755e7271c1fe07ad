import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { test } from 'vitest';
import { cliPath } from '../../../support/cli.ts';
import { needs } from '../../../support/needs.ts';
import { PTP4L_NEEDS } from '../../../support/ptp4l.ts';

const page = readFileSync(resolve(import.meta.dirname, '../../../../docs/guide/11-connect-a-stack.md'), 'utf8');

/** The shell blocks under a heading of the page. */
function commandsOf(heading) {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join('');
}

const inBackground = (commands, pattern) => commands.replace(pattern, '$& >> log 2>&1 &');
const until = (pattern) => `until grep -q '${pattern}' log; do sleep 0.2; done\n`;

test.concurrent.for([
  {
    name: 'behind the chain, with pmc',
    script: () =>
      inBackground(commandsOf('ptp4l behind the chain'), /^.+$/gm) +
      until('master offset') +
      `until grep -q 'stepsRemoved  *20' log; do ${commandsOf('Read the node with pmc').trim()} >> log; done`,
    says: /selected best master clock 020000\.fffe\.000000/,
  },
  {
    name: 'in the middle of the chain',
    script: () =>
      inBackground(commandsOf('ptp4l in the middle of the chain'), /^safe_ptp4l.+$/gm).replace('30s', '8s --settle 4s'),
    says: /The outside relay between nodes 5 and 6 added/,
  },
])(
  "the manual's commands put ptp4l $name, and leave the machine's network alone",
  async ({ script, says }, context) => {
    needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'pmc', 'unshare'] });
    const cwd = mkdtempSync(join(tmpdir(), 'ptpemu-manual-'));
    context.onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
    const commands = `${commandsOf('Set up')}touch log\n${script()}\ncat log\necho "links: $(ip -o link | wc -l)"`;
    const built = commands.replace(
      /npx ptpemu (.*?)(?= >>|$)/gm,
      `'${process.execPath}' '${cliPath}' $1 --processes 1`,
    );
    // These namespaces stand in for the machine, and everything that the commands start ends with them.
    const machine = ['--net', '--mount', '--pid', '--fork', '--kill-child', '--mount-proc'];
    const options = { cwd, all: true, timeout: 120_000, killSignal: 'SIGKILL' };
    const { all } = await execa('unshare', [...machine, 'sh', '-ec', `mount -t tmpfs tmpfs /run\n${built}`], options);
    context.expect(all).toMatch(says);
    context.expect(all).toMatch(/^links: 1$/m);
  },
);
