// A script that polls a stack goes on writing its last offset while the stack follows no grandmaster.
import type { Row, Table } from './types.ts';

const FLAG_HEADING = /gm.?present|(?<![a-z])(locked|valid)(?![a-z])/i;
const PORT_HEADING = /port.*stat/i;
const STATE_HEADING = /state|status/i;
/** The states that are known to be good. 9 is SLAVE in IEEE 1588, and s2 and s3 are linuxptp's locked servo. */
const FOLLOWING =
  /^(|\w*slave|client|time.?receiver|9|s[23]|locked\w*|(in.?)?sync(ed|hroni[sz]ed)?|tracking|ok|good|normal|valid|true)$/i;

/** Tells the rows whose state columns do not vouch for the readings in `columns`. */
export function doubterOf({ headings }: Table, columns: readonly number[]): (row: Row) => boolean {
  const headed = (pattern: RegExp) =>
    headings.flatMap((heading, i) => (pattern.test(heading) && !columns.includes(i) ? i : []));
  const flags = headed(FLAG_HEADING);
  // An instrument's TE is true whatever state the device is in.
  const isOwnOffset = columns.some((i) => /offset/i.test(headings[i] ?? ''));
  const ports = isOwnOffset ? headed(PORT_HEADING) : [];
  const states = isOwnOffset ? headed(STATE_HEADING).filter((i) => !ports.includes(i)) : [];
  return ({ cells }) =>
    flags.some((i) => /^(false|no|0)$/i.test(cells[i] ?? '')) ||
    // A boundary clock follows on one port, and serves on the others.
    (ports.length > 0 && !ports.some((i) => FOLLOWING.test(cells[i] ?? ''))) ||
    // A bare number is a code of the logger's own, which says nothing either way.
    states.some((i) => !FOLLOWING.test(cells[i] ?? '') && !/^\d+$/.test(cells[i] ?? ''));
}
