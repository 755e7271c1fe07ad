// Runs a socket's classic BPF filter. ptp4l tells its event socket from its general one by nothing else.
import { notEmulated } from '../calls.ts';

const LOAD_BYTES = new Map([
  [0x20, 4],
  [0x28, 2],
  [0x30, 1],
]);
const [RETURN, AND, JUMP, IF_EQUAL, IF_GREATER, IF_AT_LEAST, IF_SET] = [0x06, 0x54, 0x05, 0x15, 0x25, 0x35, 0x45];

export function accepts(program: Buffer, frame: Buffer): boolean {
  let value = 0;
  for (let at = 0; at < program.length; at += 8) {
    const [code, operand] = [program.readUInt16LE(at), program.readUInt32LE(at + 4)];
    const size = LOAD_BYTES.get(code);
    let isTrue: boolean | undefined;
    if (size) {
      if (operand + size > frame.length) return false;
      value = frame.readUIntBE(operand, size);
    } else if (code === RETURN) return operand !== 0;
    else if (code === AND) value = (value & operand) >>> 0;
    else if (code === JUMP) at += 8 * operand;
    else if (code === IF_EQUAL) isTrue = value === operand;
    else if (code === IF_GREATER) isTrue = value > operand;
    else if (code === IF_AT_LEAST) isTrue = value >= operand;
    else if (code === IF_SET) isTrue = (value & operand) !== 0;
    else notEmulated(`the packet filter instruction 0x${code.toString(16)}`);
    if (isTrue !== undefined) at += 8 * (program[at + (isTrue ? 2 : 3)] as number);
  }
  return false;
}
