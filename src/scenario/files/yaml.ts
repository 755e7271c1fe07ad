// Parses YAML or JSON within limits on its size.
import { type Document, isAlias, isMap, isPair, isScalar, LineCounter, type Node, parseDocument, visit } from 'yaml';
import { UNREADABLE } from '../../formats/text/decode.ts';
import { InputError, messageOf } from '../../support/errors.ts';
import { escaped, refuse, shown } from '../../support/refusal.ts';
import { LIMITS } from '../limits.ts';

/** Below this size JSON is read as YAML, which is slower, but reports repeated keys and gives line numbers. */
const LARGE_JSON_BYTES = 2 ** 16;
/** A list whose items are all commented out is left blank. Any other blank is a value that was forgotten. */
const MAY_BE_BLANK = ['nodes', 'faults', 'externalPorts'];

const TOO_LARGE = `more than the limit of ${LIMITS.values} values, with aliases expanded`;

/** Refuses a document that is too large or too deep to walk, as one with nested aliases or a loop is. */
export function checkSize(document: unknown, source: string): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++values > LIMITS.values) refuse(source, TOO_LARGE);
    if (typeof value !== 'object' || value === null) return;
    if (depth > LIMITS.nesting) refuse(source, `nested more deeply than the limit of ${LIMITS.nesting} levels`);
    if (Object.hasOwn(value, '__proto__')) refuse(source, '__proto__: unknown key');
    for (const inner of Object.values(value)) walk(inner, depth + 1);
  };
  walk(document, 1);
}

function parseLargeJson(text: string): unknown {
  try {
    return text.length > LARGE_JSON_BYTES ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Puts the anchored node in place of each alias, for which the library would search the whole document. */
function resolveAliases(document: Document, source: string): void {
  const anchors = new Map<string, Node>();
  /** The values in the document and in each anchored node, with aliases expanded. */
  const sizes = new Map<unknown, number>([[document, 0]]);
  visit(document, {
    Node(key, node, path) {
      // The node that is returned is visited in the alias's place.
      if (isAlias(node)) return anchors.get(node.source);
      if (path.includes(node)) refuse(source, 'an alias stands inside its own anchor');
      const repeated = sizes.get(node);
      for (const outer of path) {
        const size = sizes.get(outer);
        if (size === undefined || key === 'key') continue;
        if (size + (repeated ?? 1) > LIMITS.values) refuse(source, TOO_LARGE);
        sizes.set(outer, size + (repeated ?? 1));
      }
      if (repeated !== undefined) return visit.SKIP;
      if (node.anchor) {
        anchors.set(node.anchor, node);
        sizes.set(node, 1);
      }
      return undefined;
    },
  });
}

function parseAsYaml(text: string, source: string): unknown {
  if (text.length > LIMITS.yamlBytes) {
    refuse(source, `not valid JSON, and larger than the limit of ${LIMITS.yamlBytes / 2 ** 20} MB for YAML`);
  }
  const lineCounter = new LineCounter();
  const at = (offset = 0) => (text.includes('\n') ? `${source}, line ${lineCounter.linePos(offset).line}` : source);
  // The library's checks for repeated keys, in a mapping and in the tag !!omap, compare every key with every other.
  const linear = { uniqueKeys: false, resolveKnownTags: false };
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true, ...linear });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem?.code === 'MULTIPLE_DOCS') refuse(at(problem.pos[0]), 'expected one scenario, but a second one begins');
  if (problem) refuse(at(problem.pos[0]), `not valid YAML: ${escaped(problem.message.slice(0, 200))}`);
  visit(document, (_, node) => {
    if (isScalar(node) && node.source?.includes(UNREADABLE)) {
      refuse(at(node.range?.[0]), 'a character here is not UTF-8 or UTF-16. Save the file as UTF-8');
    }
    const keys = new Set<unknown>();
    for (const { key } of isMap(node) ? node.items : []) {
      if (!isScalar(key)) continue;
      if (keys.has(key.value))
        refuse(at(key.range?.[0]), `not valid YAML: keys must be unique, but ${shown(key.value)} is repeated`);
      keys.add(key.value);
    }
    if (!isPair(node) || !isScalar(node.key) || MAY_BE_BLANK.includes(String(node.key.value))) return;
    if (node.value !== null && !(isScalar(node.value) && node.value.value === null && node.value.source === '')) return;
    const key = escaped(String(node.key.value).slice(0, 80));
    refuse(at(node.key.range?.[0]), `${key} has no value. Write "key: value", or "key: null" for the default`);
  });
  resolveAliases(document, source);
  return document.toJS();
}

/** YAML or JSON. `source` names the text in errors. */
export function parseYaml(text: string, source: string): unknown {
  let document: unknown;
  try {
    // Text pasted from a web page is often indented with no-break spaces.
    document =
      parseLargeJson(text) ??
      parseAsYaml(
        text.replace(/^[ \u00a0]+|(?<=:)\u00a0/gm, (s) => ' '.repeat(s.length)),
        source,
      );
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuse(source, `not valid YAML: ${escaped(messageOf(error))}`);
  }
  checkSize(document, source);
  return document;
}
