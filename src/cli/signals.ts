// Lets a command finish its files when the user interrupts it.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Handles an interrupt. The handler stays in place after the first signal, as npm passes Ctrl-C on a second time. */
export function onInterrupt(stop: () => void): void {
  for (const signal of SIGNALS) process.on(signal, stop);
}

export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  onInterrupt(() => controller.abort());
  return controller.signal;
}
