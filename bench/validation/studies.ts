import { loadScenario } from '../../src/scenario/load/load.ts';
import { GARNER, SCHEITERER } from './reference.ts';
import type { Study } from './replications.ts';

const NO_ERROR = 'timestampError=0ns';
const NOISELESS = [NO_ERROR, 'timestampGranularity=0ns'];
const UNTRACKED = 'driftTracking=false';

/** Every study on the page. Each Garner case gets `replications`, and the others their share of it. */
export function studiesFor(replications: number) {
  const mccall = (set: string[], share: number): Study => ({
    scenario: loadScenario('iec60802', { set, duration: '360s', settle: '50s' }),
    replications: share * replications,
  });
  const preset = (name: string, set: string[], share = 1): Study => ({
    scenario: loadScenario(name, { set }),
    replications: share * replications,
  });
  const studies = {
    mccall: {
      tracked: mccall([], 4),
      untracked: mccall([UNTRACKED], 4),
      // As many as the reference has, since one replication's largest clock error varies by about 15%.
      pi: mccall([], 6),
      feedForward: mccall(['servo.type=feed-forward'], 6),
      noiselessTracked: mccall(NOISELESS, 1),
      noiselessUntracked: mccall([...NOISELESS, UNTRACKED], 1),
    },
    garner: GARNER.map((reference) => ({
      reference,
      stated: preset(`garner2020-case${reference.number}`, []),
      // These vary far more from seed to seed.
      zero: preset(`garner2020-case${reference.number}`, [NO_ERROR], 2),
    })),
    scheiterer: Object.entries(SCHEITERER).map(([name, referenceNs]) => ({
      name,
      referenceNs,
      study: preset(`scheiterer2008-${name}`, [], name === 'random' ? 2 : 1),
      exact: preset(`scheiterer2008-${name}`, NOISELESS, name === 'random' ? 2 : 1),
    })),
  };
  const bySection: Partial<Record<string, Study[]>> = {
    mccall2023: Object.values(studies.mccall),
    garner2020: studies.garner.flatMap(({ stated, zero }) => [stated, zero]),
    scheiterer2008: studies.scheiterer.flatMap(({ study, exact }) => [study, exact]),
  };
  return { ...studies, bySection, monteCarloRuns: 2000 * replications };
}

export type Studies = ReturnType<typeof studiesFor>;
