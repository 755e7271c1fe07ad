const pairsOf = (bytes) => bytes.toString('hex').match(/../g);
const rowsOf = (bytes, width, format) =>
  Array.from({ length: Math.ceil(bytes.length / width) }, (_, row) =>
    format(bytes.subarray(row * width, (row + 1) * width), (row * width).toString(16).padStart(4, '0')),
  ).join('\n');
const characters = (row) => row.toString('latin1').replace(/[^!-~]/g, '.');
const groups = (row) => row.toString('hex').replace(/....(?=.)/g, '$& ');
const prefixed = (bytes, prefix) => pairsOf(bytes).map((pair) => prefix + pair);

/** The ways in which people write bytes down. */
export const PASTED = {
  'a stream': (bytes) => bytes.toString('hex'),
  'upper case, after 0x': (bytes) => `0x${bytes.toString('hex').toUpperCase()}`,
  spaces: (bytes) => pairsOf(bytes).join(' '),
  'no-break spaces': (bytes) => pairsOf(bytes).join('\u00a0'),
  colons: (bytes) => pairsOf(bytes).join(':'),
  dashes: (bytes) => pairsOf(bytes).join('-'),
  'groups of four digits': groups,
  'wrapped lines': (bytes) => rowsOf(bytes, 30, (row) => row.toString('hex')),
  'a byte to a line': (bytes) => pairsOf(bytes).join('\n'),
  'commented fields': (bytes) => rowsOf(bytes, 2, (row, at) => `${row.toString('hex')}  # at=${at}`),
  'a C array': (bytes) =>
    `/* Frame (${bytes.length} bytes) */\nstatic const unsigned char pkt1[${bytes.length}] = {\n${rowsOf(bytes, 8, (row) => `${prefixed(row, '0x').join(', ')}, /* ........ */`)}\n};`,
  'a list without leading zeros': (bytes) => `[${[...bytes].map((byte) => `0x${byte.toString(16)}`).join(', ')}]`,
  'an escaped string': (bytes) => rowsOf(bytes, 16, (row) => `b"${prefixed(row, '\\x').join('')}" \\`),
  'a call': (bytes) => `const bytes = Buffer.from('${bytes.toString('hex')}', 'hex');`,
  'a code fence': (bytes) => `\`\`\`text\n${bytes.toString('hex')}\n\`\`\``,
  "Wireshark's dump": (bytes) =>
    rowsOf(bytes, 16, (row, at) => `${at}   ${pairsOf(row).join(' ').padEnd(47)}   ${characters(row)}`),
  'a dump with its spaces collapsed': (bytes) =>
    rowsOf(bytes, 16, (row, at) => `${at} ${pairsOf(row).join(' ')} ${characters(row)}`),
  "tshark's dump, in colour": (bytes) =>
    ` 1234   0.000125 PTPv2\n\n${rowsOf(bytes, 16, (row, at) => `\u001b[1;32m${at}\u001b[0m  ${pairsOf(row).join(' ')}`)}`,
  "tcpdump's dump": (bytes) =>
    `12:00:00.000001 PTPv2, length ${bytes.length}\n${rowsOf(bytes, 16, (row, at) => `\t0x${at}:  ${groups(row).padEnd(39)}  ${characters(row)}`)}`,
};
