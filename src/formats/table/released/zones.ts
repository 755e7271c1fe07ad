// Kept only so that files which a release read still give the same numbers. Add nothing to this folder.

/** Hours ahead of UTC. Some of these names have several meanings, but only a change of zone within a file matters. */
export const ZONE_NAMES = {
  ...{ TAI: 0, GPS: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2 },
  ...{ EEST: 3, MSK: 3, IST: 5.5, SGT: 8, HKT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
};
