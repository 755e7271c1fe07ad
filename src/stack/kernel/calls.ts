// What the parts of the emulated kernel have in common: how they answer a system call, and the hardware beneath them.
import type { Instant } from '../../ptp/instant.ts';
import { DaemonFailure } from '../sandbox/sandbox.ts';

/** Thrown by a call that fails in the ordinary way, with an errno. */
export class Refusal {
  constructor(readonly errno: number) {}
}

export function fail(errno: number): never {
  throw new Refusal(errno);
}

/** Ends the run. A wrong answer here could change the daemon's timing unnoticed. */
export function notEmulated(what: string): never {
  throw new DaemonFailure(`uses ${what}, which ptpemu does not emulate`);
}

/** A call that blocks until model time has passed or a packet has come. */
export interface Wait {
  /** Gives the call's result, once it has one. */
  attempt(): number | undefined;
  /** When it will have a result even if no packet comes, or Infinity. */
  dueNs(): number;
  /** Called in place of a result, when a signal ends the wait. */
  interrupted?(): void;
  /** Whether the call is made again after a handler with SA_RESTART, as a read is. */
  readonly restarts?: boolean;
}

/** The real kernel carries out the call. Only for one that changes nothing outside the daemon's process. */
export const LET_THROUGH = Symbol('let through');

export type Outcome = number | Wait | typeof LET_THROUGH;
export type Handler = (a: number, b: number, c: number, d: number, e: number, f: number) => Outcome;
/** By the name of the system call. */
export type Calls = Readonly<Record<string, Handler>>;

/** Calls that all have one answer, whatever their arguments. */
export const answering = (outcome: number | typeof LET_THROUGH, ...names: string[]): Calls =>
  Object.fromEntries(names.map((name) => [name, () => outcome]));

/** What happens as a PTP message leaves. `local` is its timestamp on the oscillator. */
export interface Departure {
  /** Only where the interface writes the time into a one-step Sync. */
  readonly oneStepTime: ((local: Instant) => Instant) | undefined;
  /** For any other event message. */
  left(local: Instant): void;
}

/** The emulated machine that a daemon runs on. Model time stands still while the daemon works. */
export interface Machine {
  readonly node: number;
  /** The names of its network interfaces. */
  readonly interfaces: readonly string[];
  readonly nowNs: number;
  /** The oscillator, read now. */
  local(): Instant;
  transmit(nic: number, ptp: Buffer, departure: Departure): void;
  /** Takes a datagram from a Unix socket. False if no client has that address. */
  answerClient(address: string, bytes: Buffer): boolean;
  /** Takes what the daemon writes to its standard output and error. */
  print(bytes: Buffer): void;
  /** A byte of a sequence that follows from the seed. */
  randomByte(): number;
}
