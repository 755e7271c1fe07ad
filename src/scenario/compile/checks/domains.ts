import { refuse } from '../../../support/refusal.ts';
import { nameOf } from '../../../support/text.ts';
import { namesOf } from '../../schema/overrides.ts';
import type { Scenario } from '../../schema/scenario.ts';

/** Refuses `domains` and `hotStandby` beside keys that they contradict. */
export function checkDomains({
  domains = [],
  hotStandby,
  roles,
  grandmaster,
  hops,
  domainNumber,
  nodes,
}: Scenario): void {
  const [primary, secondary] = domains.map((domain) =>
    domain.grandmaster === 'last' ? hops : (domain.grandmaster ?? grandmaster),
  );
  if (hotStandby) {
    if (domains.length === 1) {
      refuse('hotStandby', 'expected two domains, a primary and a secondary, but there is one');
    }
    if (roles === 'elected')
      refuse('roles', 'hot standby needs fixed grandmasters, so expected configured, but got elected');
    if (domains.length > 0 && primary === secondary) {
      refuse(
        'domains.1.grandmaster',
        `expected a standby other than the primary's grandmaster, node ${nameOf(primary ?? 0, namesOf(nodes, hops))}`,
      );
    }
  }
  if ((hotStandby || domains.length > 0) && Object.values(nodes).some((own) => own.domainNumber !== undefined)) {
    refuse('domainNumber', 'a single node cannot have one of its own, as every node is in every domain');
  }
  if (domains.length === 0) return;
  if (grandmaster !== 0 && grandmaster !== primary) {
    refuse(
      'grandmaster',
      `the first domain has node ${nameOf(primary ?? 0, namesOf(nodes, hops))} as its grandmaster. Set domains.0.grandmaster alone`,
    );
  }
  if (domainNumber !== 0) {
    refuse('domainNumber', 'it would be ignored, as each of the domains has a number. Set domains.0.number');
  }
  const blocking = domains.findIndex(({ blocked = [] }) => blocked.length > 0);
  if (blocking >= 0 && roles === 'elected') {
    refuse(`domains.${blocking}.blocked`, 'an election chooses its own links. Set roles to configured');
  }
}
