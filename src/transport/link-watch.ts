import { linkAdvice } from './advice.ts';
import type { Transport } from './types.ts';

const CHECK_MS = 250;

/** Tells a transport's listener when its link goes down or comes back. Returns a function that stops it. */
export function watchLink(transport: Transport, isUp: () => boolean): () => void {
  let told = true;
  const timer = setInterval(() => {
    if (isUp() === told || !transport.listener) return;
    told = !told;
    transport.listener.linkChanged(told, linkAdvice(transport.options.interface, told));
  }, CHECK_MS).unref();
  return () => clearInterval(timer);
}
