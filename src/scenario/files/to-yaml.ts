// Writes a scenario as YAML.
import { Document, isScalar, isSeq, visit } from 'yaml';
import { escaped } from '../../support/refusal.ts';
import type { Scenario } from '../schema/scenario.ts';

const MAX_INLINE_LENGTH = 90;

/** Short parts go on one line, as people write them. */
export function scenarioToYaml(scenario: Scenario): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node, path) {
      if (path.length === 1) return;
      const isPlainList = isSeq(node) && node.items.every(isScalar);
      node.flow = isPlainList || JSON.stringify(node.toJSON()).length <= MAX_INLINE_LENGTH;
      if (isPlainList) return visit.SKIP;
      return undefined;
    },
    Scalar(_, node) {
      if (typeof node.value === 'string' && escaped(node.value) !== node.value) node.type = 'QUOTE_DOUBLE';
    },
  });
  const text = document.toString({ lineWidth: 120, doubleQuotedAsJSON: true });
  return text.split('\n').map(escaped).join('\n');
}
