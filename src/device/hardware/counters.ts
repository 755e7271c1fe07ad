import { MESSAGE_TYPES } from '../../wire/message-types.ts';
import type { MessageType } from '../../wire/types.ts';

/** Counts messages by type. It is on the hot path, where a switch is much quicker than a lookup by name. */
export class MessageCounter {
  readonly counts = Object.fromEntries(Object.keys(MESSAGE_TYPES).map((type) => [type, 0])) as Record<
    MessageType,
    number
  >;

  add(type: MessageType): void {
    const { counts } = this;
    if (type === 'Pdelay_Req') counts.Pdelay_Req++;
    else if (type === 'Pdelay_Resp') counts.Pdelay_Resp++;
    else if (type === 'Pdelay_Resp_Follow_Up') counts.Pdelay_Resp_Follow_Up++;
    else if (type === 'Sync') counts.Sync++;
    else if (type === 'Follow_Up') counts.Follow_Up++;
    else counts[type]++;
  }
}
