const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** A record of Docker's JSON log, or of `journalctl -o json`, as a system log would have it. Other text is unchanged. */
export function unwrapped(line: string): string {
  if (line[0] !== '{') return line;
  let record: Record<string, unknown>;
  try {
    record = JSON.parse(line);
  } catch {
    return line;
  }
  if (typeof record.log === 'string') return `${textOf(record.time)} ${record.log}`.trim();
  if (typeof record.MESSAGE !== 'string') return line;
  const date = new Date(Number(record.__REALTIME_TIMESTAMP) / 1000);
  const pid = textOf(record._PID);
  const program = `${textOf(record.SYSLOG_IDENTIFIER)}${pid && `[${pid}]`}`;
  return `${date.toJSON() ?? ''} ${textOf(record._HOSTNAME)} ${program}: ${record.MESSAGE}`.trim();
}
