// The calls that wait for any of several files: poll, select and epoll.
import { constants } from 'node:os';
import { instant } from '../../ptp/instant.ts';
import { ints } from '../sandbox/linux.ts';
import type { Memory } from '../sandbox/memory.ts';
import { type Calls, fail, type Machine, notEmulated, type Wait } from './calls.ts';
import { spanNsOf, timespecOf } from './clocks.ts';
import { type Descriptors, OpenFile, POLLERR, POLLIN, POLLNVAL, POLLOUT, POLLPRI } from './descriptors.ts';

/** What makes a file ready in each of the three sets of `select`. */
const SELECTED = [POLLIN | POLLERR, POLLOUT, POLLPRI];
const { EEXIST, ENOENT } = constants.errno;
const [EPOLL_CTL_ADD, EPOLL_CTL_DEL, EPOLL_EDGE_OR_ONCE] = [1, 2, 0xc000_0000];

class Epoll extends OpenFile {
  /** By file, its descriptor and struct epoll_event. A closed file's descriptor may since have gone to another. */
  readonly watched = new Map<OpenFile, readonly [number, Buffer]>();
}

const nsOfMs = (timeoutMs: number): number => ((timeoutMs | 0) < 0 ? Infinity : (timeoutMs | 0) * 1e6);

export function pollingCalls(machine: Machine, memory: Memory, descriptors: Descriptors): Calls {
  /** `report` is given the events of each watched file, writes them for the daemon, and returns the call's result. */
  function waitForAny(
    fds: readonly number[],
    wanted: readonly number[],
    timeoutNs: number,
    report: (events: number[]) => number,
  ): Wait {
    const endNs = machine.nowNs + timeoutNs;
    const files = fds.map((fd) => descriptors.find(fd));
    const events = fds.map(() => 0);
    let dueNs = endNs;
    return {
      attempt() {
        let isReady = false;
        for (let index = 0; index < files.length; index++) {
          const [file, mask] = [files[index], wanted[index] as number];
          events[index] = file ? file.events() & mask : (fds[index] as number) < 0 ? 0 : POLLNVAL;
          isReady ||= events[index] !== 0;
          if (file && mask & POLLIN) dueNs = Math.min(dueNs, file.dueNs());
        }
        return isReady || machine.nowNs >= endNs ? report(events) : undefined;
      },
      dueNs: () => dueNs,
    };
  }

  function poll(at: number, count: number, timeoutNs: number): Wait {
    const entries = memory.read(at, 8 * count);
    const [fds, wanted]: [number[], number[]] = [[], []];
    for (let offset = 0; offset < entries.length; offset += 8) {
      fds.push(entries.readInt32LE(offset));
      wanted.push((entries[offset + 4] as number) | POLLERR);
    }
    return waitForAny(fds, wanted, timeoutNs, (events) => {
      let ready = 0;
      for (let index = 0; index < events.length; index++) {
        entries[8 * index + 6] = events[index] as number;
        entries[8 * index + 7] = 0;
        if (events[index] !== 0) ready++;
      }
      memory.write(at, entries);
      return ready;
    });
  }

  /** Linux leaves the time that remains in the timeout, which a daemon may wait on again. */
  function select(count: number, setsAt: readonly number[], leftAt: number, unitNs = 1): Wait {
    const timeoutNs = timeoutAt(leftAt, unitNs);
    const endNs = machine.nowNs + timeoutNs;
    const putLeft = () => leftAt !== 0 && memory.write(leftAt, timespecOf(instant(0, endNs - machine.nowNs), unitNs));
    const sets = setsAt.map((at) => (at === 0 ? Buffer.alloc(0) : memory.read(at, 8 * Math.ceil((count | 0) / 64))));
    const asked: { readonly set: Buffer; readonly fd: number; readonly wanted: number }[] = [];
    for (const [index, set] of sets.entries()) {
      for (let fd = 0; fd < 8 * set.length; fd++)
        if ((set[fd >> 3] as number) & (1 << (fd & 7))) asked.push({ set, fd, wanted: SELECTED[index] as number });
    }
    const [fds, wanted] = [asked.map(({ fd }) => fd), asked.map(({ wanted }) => wanted)];
    const wait = waitForAny(fds, wanted, timeoutNs, (events) => {
      putLeft();
      for (const [index, { set, fd }] of asked.entries())
        if (events[index] === 0) set[fd >> 3] = (set[fd >> 3] as number) & ~(1 << (fd & 7));
      for (const [index, set] of sets.entries()) if (set.length > 0) memory.write(setsAt[index] as number, set);
      return events.filter((each) => each !== 0).length;
    });
    return { ...wait, interrupted: putLeft };
  }

  function epollWait(fd: number, at: number, most: number, timeoutMs: number): Wait {
    const watched = [...descriptors.getAs(Epoll, fd).watched]
      .filter(([file, [each]]) => descriptors.find(each) === file)
      .map(([, entry]) => entry);
    const [fds, wanted] = [watched.map(([each]) => each), watched.map(([, event]) => event.readInt32LE(0) | POLLERR)];
    return waitForAny(fds, wanted, nsOfMs(timeoutMs), (events) => {
      const ready = watched
        .flatMap(([, event], index) => (events[index] ? Buffer.concat([ints(events[index]), event.subarray(4)]) : []))
        .slice(0, most | 0);
      memory.write(at, Buffer.concat(ready));
      return ready.length;
    });
  }

  const timeoutAt = (at: number, unitNs = 1) => (at === 0 ? Infinity : spanNsOf(memory.read(at, 16), 0, unitNs));
  const masked = () => notEmulated('a signal mask for the time of a wait');

  return {
    poll: (at, count, timeoutMs) => poll(at, count, nsOfMs(timeoutMs)),
    ppoll: (at, count, timeout, mask) => (mask === 0 ? poll(at, count, timeoutAt(timeout)) : masked()),
    select: (count, read, write, urgent, timeout) => select(count, [read, write, urgent], timeout, 1000),
    pselect6: (count, read, write, urgent, timeout, maskAt) =>
      maskAt === 0 || memory.read(maskAt, 8).every((byte) => byte === 0)
        ? select(count, [read, write, urgent], timeout)
        : masked(),
    epoll_create: () => descriptors.add(new Epoll()),
    epoll_create1: () => descriptors.add(new Epoll()),
    epoll_ctl(fd, operation, target, at) {
      const { watched } = descriptors.getAs(Epoll, fd);
      const file = descriptors.get(target);
      if (watched.has(file) === (operation === EPOLL_CTL_ADD)) fail(watched.has(file) ? EEXIST : ENOENT);
      if (operation === EPOLL_CTL_DEL) watched.delete(file);
      else if (memory.read(at, 4).readUInt32LE(0) & EPOLL_EDGE_OR_ONCE) notEmulated('EPOLLET or EPOLLONESHOT');
      else watched.set(file, [target | 0, memory.read(at, 12)]);
      return 0;
    },
    epoll_wait: epollWait,
    epoll_pwait: (fd, at, most, timeoutMs, mask) => (mask === 0 ? epollWait(fd, at, most, timeoutMs) : masked()),
  };
}
