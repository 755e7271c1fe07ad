// The text in a plot: how values are written, and how much room text takes.
import { sum } from 'd3-array';
import { timeUnitOf } from '../../hosts/live/state/format.ts';
import type { Axis } from './spec.ts';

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
  const [size, name] = timeUnitOf(value / 0.999999) ?? [1e-3, 'ps'];
  return `${plain(value / size, figures)} ${name}`;
}

/** A size in pixels, and a weight. */
export type Font = readonly [sizePx: number, weight: number];

export const TEXT_FONT: Font = [12, 400];
export const TITLE_FONT: Font = [14, 600];
export const cssFont = ([sizePx, weight]: Font): string => `${weight} ${sizePx}px system-ui,sans-serif`;

const canvas = globalThis.document?.createElement('canvas').getContext('2d');

/** Characters that fonts draw a full em wide, or for emoji somewhat more. */
const WIDE = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\uff01-\uff60]/u;
const emsOf = (character: string) =>
  /\p{Emoji_Presentation}/u.test(character) ? 1.3 : WIDE.test(character) ? 1 : 0.575;

/** A browser measures it. Elsewhere the reader's font is unknown, and each character gets a little more than the mean. */
export function textWidth(text: string, font = TEXT_FONT): number {
  if (!canvas) return font[0] * sum(text, emsOf);
  canvas.font = cssFont(font);
  return canvas.measureText(text).width;
}

/** Cuts text that is too wide, and ends it with an ellipsis. */
export function clipped(text: string, roomPx: number, font = TEXT_FONT): string {
  if (textWidth(text, font) <= roomPx) return text;
  const characters = [...text];
  const cutAt = (length: number) => `${characters.slice(0, length).join('')}…`;
  let length = 2;
  while (textWidth(cutAt(length + 1), font) <= roomPx) length++;
  return length < characters.length ? cutAt(length) : text;
}

/** Breaks text between words into lines that fit. */
export function wrapped(text: string, roomPx: number, font = TEXT_FONT): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined, font) <= roomPx) lines[lines.length - 1] = joined;
    else if (word !== '') lines.push(clipped(word, roomPx, font));
  }
  return lines;
}
