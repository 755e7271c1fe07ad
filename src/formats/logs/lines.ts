import type { Lines } from '../table/rows.ts';

/** Each line that holds anything. The last is `unfinished` if it has no line end. */
export function* linesOf(source: Lines): Generator<{ line: number; text: string; unfinished: boolean }> {
  let line = 0;
  for (const block of source.blocks()) {
    const unfinished = !block.endsWith('\n');
    for (const text of (unfinished ? block : block.slice(0, -1)).split('\n')) {
      line++;
      if (text.trim() !== '') yield { line, text, unfinished };
    }
  }
}
