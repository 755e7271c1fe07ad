// Builds HTML and SVG from templates that escape users' text.
import { printable } from '../../support/text.ts';

/** HTML or SVG that is safe to embed. */
export class Markup {
  constructor(readonly text: string) {}
}

type MarkupContent = Markup | string | number | false | undefined | readonly MarkupContent[];

function render(content: MarkupContent): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped unless they are Markup, so that users' text stays text. */
export const markup = (parts: TemplateStringsArray, ...values: MarkupContent[]): Markup =>
  new Markup(parts.map((part, i) => part + render(values[i])).join(''));
