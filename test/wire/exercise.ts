import assert from 'node:assert';
import { checkMessage, decodeMessage, encodeMessage, WireError } from '../../src/wire/index.ts';
import { BASE_PROFILES } from '../../src/wire/profiles.ts';
import { describeTlv } from '../../src/wire/tlv-names.ts';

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
  for (const profile of Object.keys(BASE_PROFILES)) checkMessage(message, profile);
  for (const tlv of message.tlvs) if (tlv.type === 'Unknown') describeTlv(tlv);
  return true;
}
