// The entry point of dist/stack-launcher.cjs. It shuts itself in the sandbox, and then becomes the daemon.
//
// If any step fails, it says why on its channel and ends, so the daemon never starts outside the sandbox.
import { writeSync } from 'node:fs';
import { messageOf } from '../../support/errors.ts';
import { CHANNEL_FD, FIRST_EMULATED_FD, filterProgram } from './filter.ts';
import { ints, loadLinux, longs, putLong } from './linux.ts';
import { callNumber } from './system-calls.ts';

const [PR_SET_PDEATHSIG, PR_SET_NO_NEW_PRIVS, SIGKILL] = [1, 38, 9];
const [RLIMIT_FSIZE, RLIMIT_CORE, RLIMIT_NOFILE] = [1, 4, 7];
const [CAPABILITY_VERSION_3, CLOSE_RANGE_CLOEXEC] = [0x2008_0522, 4];
/** Once we have taken a call, only a fatal signal ends its wait, so a daemon's path never depends on a race. */
const [SET_MODE_FILTER, NEW_LISTENER, WAIT_KILLABLE_RECV] = [1, 8, 32];
const [SOL_SOCKET, SCM_RIGHTS] = [1, 1];

function launch([self = '', ...command]: readonly string[]): void {
  const linux = loadLinux(self);
  const must = (name: string, ...given: number[]) => linux.must(callNumber(name), ...given);
  const kept: Buffer[] = [];
  const pointerTo = (bytes: Buffer) => linux.addressOf(kept[kept.push(bytes) - 1] as Buffer);
  const strings = (texts: readonly string[]) => texts.map((text) => pointerTo(Buffer.from(`${text}\0`)));
  const argv = strings(command);
  const environment = strings(Object.entries(process.env).map(([name, value]) => `${name}=${value}`));
  const execution = [argv[0] as number, pointerTo(longs(...argv, 0)), pointerTo(longs(...environment, 0))];
  const rights = Buffer.concat([longs(20), ints(SOL_SOCKET, SCM_RIGHTS, 0, 0)]);
  const oneByte = pointerTo(longs(pointerTo(Buffer.alloc(1)), 1));
  const message = pointerTo(longs(0, 0, oneByte, 1, pointerTo(rights), rights.length, 0));
  const program = filterProgram();
  const filter = pointerTo(longs(program.length / 8, pointerTo(program)));

  must('prctl', PR_SET_PDEATHSIG, SIGKILL);
  must('prctl', PR_SET_NO_NEW_PRIVS, 1);
  must('capset', pointerTo(ints(CAPABILITY_VERSION_3, 0)), pointerTo(Buffer.alloc(24)));
  must('setrlimit', RLIMIT_FSIZE, pointerTo(longs(0, 0)));
  must('setrlimit', RLIMIT_CORE, pointerTo(longs(0, 0)));
  must('setrlimit', RLIMIT_NOFILE, pointerTo(longs(FIRST_EMULATED_FD, FIRST_EMULATED_FD)));
  must('close_range', CHANNEL_FD, 2 ** 32 - 1, CLOSE_RANGE_CLOEXEC);
  // Node marks the standard three, which are /dev/null, to be closed too.
  for (const fd of [0, 1, 2]) must('fcntl', fd, 2, 0);
  putLong(rights, 16, must('seccomp', SET_MODE_FILTER, NEW_LISTENER | WAIT_KILLABLE_RECV, filter));
  // With nobody to answer, any call but an exit would now wait for ever. The send fails if ptpemu has been killed.
  if (linux.call(callNumber('sendmsg'), CHANNEL_FD, message) < 0) linux.call(callNumber('exit_group'), 1);
  linux.call(callNumber('exit_group'), -linux.call(callNumber('execve'), ...execution));
}

try {
  launch(process.argv.slice(1));
} catch (error) {
  writeSync(CHANNEL_FD, messageOf(error));
  process.exit(1);
}
