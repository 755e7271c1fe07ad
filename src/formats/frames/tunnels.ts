// Finds the inner frame in GRE, ERSPAN and VXLAN packets, as remote port mirroring produces.

/** What a tunnel carries, and where in the frame that begins. */
export interface Tunnelled {
  readonly tunnel: 'gre' | 'erspan' | 'vxlan';
  readonly carries: 'ethernet' | 'ip';
  readonly at: number;
}

/** The port that IANA assigned, and the one that Linux uses unless it is told otherwise. */
export const VXLAN_PORTS = [4789, 8472];

const GRE_SEQUENCE_FLAG = 0x1000;
/** The flags of GRE's checksum, key and sequence number, which each add four bytes. */
const GRE_OPTIONS = [0x8000, 0x2000, GRE_SEQUENCE_FLAG];
const GRE_ROUTING_AND_VERSION = 0x4007;

export function openGre(frame: Buffer, start: number): Tunnelled | undefined {
  // Any PTP message is longer than the longest headers, so this one test covers every read.
  if (frame.length < start + 36) return undefined;
  const flags = frame.readUInt16BE(start);
  if (flags & GRE_ROUTING_AND_VERSION) return undefined;
  const at = start + 4 + 4 * GRE_OPTIONS.filter((flag) => flags & flag).length;
  switch (frame.readUInt16BE(start + 2)) {
    case 0x0800:
    case 0x86dd:
      return { tunnel: 'gre', carries: 'ip', at };
    case 0x6558:
      return { tunnel: 'gre', carries: 'ethernet', at };
    case 0x88be:
      // Type I has neither a sequence number nor a header of its own. Type II has both.
      return { tunnel: 'erspan', carries: 'ethernet', at: flags & GRE_SEQUENCE_FLAG ? at + 8 : at };
    case 0x22eb: {
      // Type III ends with the type of the mirrored frame, and a bit for a further header of the platform's.
      const last = frame.readUInt16BE(at + 10);
      const carries = ((last >> 10) & 0x1f) === 2 ? 'ip' : 'ethernet';
      return { tunnel: 'erspan', carries, at: at + (last & 1 ? 20 : 12) };
    }
    default:
      return undefined;
  }
}

export const openVxlan = (start: number): Tunnelled => ({ tunnel: 'vxlan', carries: 'ethernet', at: start + 8 });
