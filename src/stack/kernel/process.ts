// The calls by which a daemon asks about its own process. It is told that it is root, and gains no right by that.
import { constants } from 'node:os';
import { ints } from '../sandbox/linux.ts';
import { DaemonFailure, type Sandbox } from '../sandbox/sandbox.ts';
import { answering, type Calls, fail, LET_THROUGH, notEmulated } from './calls.ts';

const { EINVAL, EPERM } = constants.errno;
/** The same in every run, as a daemon may seed its random numbers with it. */
const PROCESS_ID = 1000;
const [SI_QUEUE, FUTEX_WAKE] = [-1, 1];

export function processCalls(sandbox: Sandbox): Calls {
  function signalItself(signal: number): number {
    if (signal !== 0) sandbox.signal(Buffer.concat([ints(signal, 0, SI_QUEUE)], 128));
    return 0;
  }
  function multiply(): never {
    throw new DaemonFailure(
      'starts a thread or another process. Only a single-threaded daemon in the foreground can run',
    );
  }
  return {
    // The filter outlasts an execve, so a script may hand over to the daemon.
    ...answering(LET_THROUGH, 'execve', 'arch_prctl', 'set_tid_address', 'uname', 'sysinfo', 'getrlimit'),
    ...answering(0, 'getuid', 'geteuid', 'getgid', 'getegid', 'umask', 'sched_yield'),
    ...answering(0, 'sched_setscheduler', 'sched_setaffinity', 'setpriority', 'mlock', 'mlockall'),
    ...answering(PROCESS_ID, 'getpid', 'gettid'),
    ...answering(1, 'getppid'),
    ...answering(-EINVAL, 'prctl'),
    ...{ clone: multiply, clone3: multiply, fork: multiply, vfork: multiply },
    prlimit64: (pid, _resource, newAt) => (pid === 0 && newAt === 0 ? LET_THROUGH : fail(EPERM)),
    futex: (_at, operation) => ((operation & 0x7f) === FUTEX_WAKE ? 0 : notEmulated('a lock between threads')),
    kill: (pid, signal) => ((pid | 0) === PROCESS_ID ? signalItself(signal | 0) : fail(EPERM)),
    tgkill: (pid, _thread, signal) => ((pid | 0) === PROCESS_ID ? signalItself(signal | 0) : fail(EPERM)),
  };
}
