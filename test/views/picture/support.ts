import { JSDOM } from 'jsdom';

/** The classes of each node and link that has a note, by what the note is about. */
export function gradesIn({ text }) {
  const marks = [...JSDOM.fragment(text).querySelectorAll('svg.broad title')];
  return Object.fromEntries(
    marks.map((title) => [
      title.textContent.split(': ')[0],
      title.parentNode.getAttribute('class').replace('wire ', ''),
    ]),
  );
}
