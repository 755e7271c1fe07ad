// The seccomp filter of a daemon. All but a short list of system calls stop, and wait for our answer.
import { callNumber } from './system-calls.ts';

/** The launcher's socket to us. It closes as the daemon starts, and a daemon never gets another real socket. */
export const CHANNEL_FD = 3;
/** A daemon's real descriptors are below this, and those that we emulate are from here on. */
export const FIRST_EMULATED_FD = 256;

/** These concern only the process's own memory and signal handlers. */
const OWN_AFFAIRS = [
  ...['mmap', 'mprotect', 'munmap', 'mremap', 'brk', 'madvise', 'set_robust_list', 'rseq'],
  ...['rt_sigaction', 'rt_sigprocmask', 'rt_sigreturn', 'sigaltstack', 'exit', 'exit_group'],
];

const [LOAD, IF_EQUAL, RETURN] = [0x20, 0x15, 0x06];
const [NUMBER_AT, ARCHITECTURE_AT, FIRST_ARGUMENT_AT] = [0, 4, 16];
const [KILL, ASK, ALLOW] = [0x8000_0000, 0x7fc0_0000, 0x7fff_0000];
const X86_64 = 0xc000_003e;

/** A jump skips `ifTrue` or `ifFalse` instructions. */
function instruction(code: number, operand: number, ifTrue = 0, ifFalse = 0): Buffer {
  const bytes = Buffer.from([code, 0, ifTrue, ifFalse, 0, 0, 0, 0]);
  bytes.writeUInt32LE(operand, 4);
  return bytes;
}

/** The calls of the 32-bit interface have other numbers, so one of those kills. Those of x32 match nothing here. */
export const filterProgram = (): Buffer =>
  Buffer.concat([
    instruction(LOAD, ARCHITECTURE_AT),
    instruction(IF_EQUAL, X86_64, 1, 0),
    instruction(RETURN, KILL),
    instruction(LOAD, NUMBER_AT),
    ...OWN_AFFAIRS.flatMap((name) => [instruction(IF_EQUAL, callNumber(name), 0, 1), instruction(RETURN, ALLOW)]),
    instruction(IF_EQUAL, callNumber('sendmsg'), 0, 3),
    instruction(LOAD, FIRST_ARGUMENT_AT),
    instruction(IF_EQUAL, CHANNEL_FD, 0, 1),
    instruction(RETURN, ALLOW),
    instruction(RETURN, ASK),
  ]);
