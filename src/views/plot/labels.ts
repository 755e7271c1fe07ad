import type { Axis } from './spec.ts';

/** A little more than the mean width of a character, as text cannot be measured outside a browser. */
export const CHARACTER_PX = 6.9;

const TIME_UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'µs'],
  [1, 'ns'],
] as const;

function plain(value: number, figures: number): string {
  const rounded = Number(value.toPrecision(figures));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e12);
  return (isExtreme ? rounded.toExponential() : `${rounded}`).replaceAll('-', '−');
}

/** A value as its axis writes it. */
export function labelOf({ unit, names }: Axis, value: number, figures = 12): string {
  if (names) return names[Math.round(value)] ?? '';
  if (unit === undefined || value === 0) return plain(value, figures);
  if (unit !== 'ns') return `${plain(value, figures)} ${unit}`;
  const [size, name] = TIME_UNITS.find(([size]) => Math.abs(value) >= size * 0.999999) ?? [1e-3, 'ps'];
  return `${plain(value / size, figures)} ${name}`;
}

export function clipped(text: string, roomPx: number): string {
  const [characters, room] = [[...text], Math.max(3, Math.floor(roomPx / CHARACTER_PX))];
  return characters.length > room ? `${characters.slice(0, room - 1).join('')}…` : text;
}

/** Breaks text between words into lines that fit. */
export function wrapped(text: string, roomPx: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length * CHARACTER_PX <= roomPx) lines[lines.length - 1] = joined;
    else if (word !== '') lines.push(clipped(word, roomPx));
  }
  return lines;
}
