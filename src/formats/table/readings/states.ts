// A script that polls a stack goes on writing its last offset while the stack follows no grandmaster.
import { type Column, cellIn, type Row, type Table } from '../types.ts';

const FLAG_HEADING = /gm.?present|(?<![a-z])(lock(ed)?|valid|synced|in.?sync)(?![a-z])/i;
const PORT_HEADING = /port.*stat/i;
const STATE_HEADING = /state|status/i;
/** The states that are known to be good. 9 is SLAVE in IEEE 1588, and s2 and s3 are linuxptp's locked servo. */
const FOLLOWING =
  /^(|\w*slave|client|time.?receiver|9|s[23]|locked\w*|(in.?)?sync(ed|hroni[sz]ed)?|tracking|ok|good|normal|valid|true)$/i;

/** A test for rows whose state or validity columns say that the readings in the columns `read` may be stale. */
export function doubterOf({ columns }: Table, read: readonly Column[]): (row: Row) => boolean {
  const headed = (pattern: RegExp) => columns.filter((each) => pattern.test(each.heading) && !read.includes(each));
  const flags = headed(FLAG_HEADING);
  // An instrument's TE is true whatever state the device is in.
  const isOwnOffset = read.some(({ heading }) => /offset/i.test(heading));
  const ports = isOwnOffset ? headed(PORT_HEADING) : [];
  const states = isOwnOffset ? headed(STATE_HEADING).filter((each) => !ports.includes(each)) : [];
  return (row) =>
    flags.some((flag) => /^(false|no|0)$/i.test(cellIn(row, flag))) ||
    // A boundary clock follows on one port, and serves on the others.
    (ports.length > 0 && !ports.some((port) => FOLLOWING.test(cellIn(row, port)))) ||
    // A bare number is a code of the logger's own, which says nothing either way.
    states.some((state) => !FOLLOWING.test(cellIn(row, state)) && !/^\d+$/.test(cellIn(row, state)));
}
