import assert from 'node:assert';
import { checkMessage, decodeMessage, encodeMessage, WireError } from '../../src/wire/index.ts';

/** Whether the bytes decode. Throws if they give any error but a WireError, or do not encode back to themselves. */
export function exerciseMessage(bytes) {
  let message;
  try {
    message = decodeMessage(bytes);
  } catch (error) {
    if (error instanceof WireError) return false;
    throw error;
  }
  assert.equal(Buffer.from(encodeMessage(message)).toString('hex'), bytes.toString('hex'));
  checkMessage(message, 'gptp');
  checkMessage(message, 'default');
  return true;
}
