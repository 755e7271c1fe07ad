const line = (level: number) => (msg: string) => {
  process.stderr.write(`${JSON.stringify({ level, time: Date.now(), pid: process.pid, name: 'node', msg })}\n`);
};

/** Writes pino's format. Loading pino itself would cost each of a hundred processes memory and start-up time. */
export const log = { info: line(30), warn: line(40) };
