// Opens Linux AF_PACKET sockets, with a BPF filter that passes only the wanted frames.
import { PTP_ETHER_TYPE } from '../../formats/frames/addresses.ts';
import { ints, type Libc } from './libc.ts';
import type { InterfaceInfo } from './link.ts';
import { KernelSocket, type Packet, SOL_SOCKET } from './socket.ts';

export const SOL_PACKET = 263;
export const PACKET_ADD_MEMBERSHIP = 1;
const AF_PACKET = 17;
const SOCK_RAW = 3;
const ETH_P_ALL = 3;
const SO_ATTACH_FILTER = 26;
const PACKET_AUXDATA = 8;
const PACKET_OUTGOING = 4;
const TP_STATUS_VLAN_VALID = 0x10;

/** A classic BPF instruction: its code, how many to skip if true and if false, and its operand. */
type Instruction = readonly [code: number, ifTrue: number, ifFalse: number, operand: number];

export const BPF = {
  loadByte: (at: number): Instruction => [0x30, 0, 0, at],
  loadShort: (at: number): Instruction => [0x28, 0, 0, at],
  skip: (equals: number, ifTrue: number, ifFalse: number): Instruction => [0x15, ifTrue, ifFalse, equals],
  jump: (over: number): Instruction => [0x05, 0, 0, over],
  accept: [0x06, 0, 0, 0xffff] as Instruction,
  reject: [0x06, 0, 0, 0] as Instruction,
};

/** The operand that loads a frame's direction, in place of one of its bytes. */
const SKF_AD_PKTTYPE = -0x1000 + 4;
const ONLY_INCOMING = [BPF.loadByte(SKF_AD_PKTTYPE), BPF.skip(PACKET_OUTGOING, 0, 1), BPF.reject];

export const ONLY_PTP = [BPF.loadShort(12), BPF.skip(PTP_ETHER_TYPE, 0, 1), BPF.accept, BPF.reject];

/** A struct sock_fprog, and after it the instructions to which it points. */
function filterProgram(libc: Libc, instructions: readonly Instruction[]): Buffer {
  const program = Buffer.allocUnsafeSlow(16 + 8 * instructions.length).fill(0);
  program.writeUInt16LE(instructions.length);
  program.writeBigUInt64LE(libc.addressOf(program) + 16n, 8);
  instructions.forEach(([code, ifTrue, ifFalse, operand], index) => {
    ints(code | (ifTrue << 16) | (ifFalse << 24), operand).copy(program, 16 + 8 * index);
  });
  return program.subarray(0, 16);
}

/** A struct sockaddr_ll. */
export function linkAddress({ index }: InterfaceInfo, etherType: number): Buffer {
  const address = ints(AF_PACKET, index, 0, 0, 0);
  address.writeUInt16BE(etherType, 2);
  return address;
}

/** Hears the incoming frames that pass a filter. Only a socket for all EtherTypes is told a frame's VLAN tag. */
export function openPacketSocket(libc: Libc, link: InterfaceInfo, filter: readonly Instruction[]): KernelSocket {
  const socket = new KernelSocket(libc, AF_PACKET, SOCK_RAW);
  try {
    socket.set(SOL_SOCKET, SO_ATTACH_FILTER, filterProgram(libc, [...ONLY_INCOMING, ...filter]));
    socket.set(SOL_PACKET, PACKET_AUXDATA, ints(1));
    socket.bind(linkAddress(link, ETH_P_ALL));
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

/** The kernel takes the tag out of the frame, and gives it in a struct tpacket_auxdata. */
export function vlanIdOf(packet: Packet): number | undefined {
  const auxdata = packet.control(SOL_PACKET, PACKET_AUXDATA);
  return auxdata && auxdata.readUInt32LE() & TP_STATUS_VLAN_VALID ? auxdata.readUInt16LE(16) & 0xfff : undefined;
}
