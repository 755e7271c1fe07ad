// What the publications print, and what a separate implementation of their equations gives. All values are ns.

/** At hops 1, 10, 50 and 100 of `iec60802`, over 40 replications. A maximum is the mean of the replications' own. */
export const MCCALL = {
  hops: [1, 10, 50, 100],
  sd: [5.9, 18.9, 47.7, 83],
  maxAbs: [17.5, 69, 189, 381],
  filtered: [36, 67, 211, 450],
  untracked: { sd: 110, maxAbs: 493, filtered: 555 },
  noiselessSd: { tracked: 18, untracked: 85 },
  /** A replication's largest clock error, averaged over 60. */
  clockError: { pi: [130, 150, 286, 535], 'feed-forward': [66, 104, 263, 511] },
} as const;

export const GARNER_HOPS = [64, 99] as const;

type AtHops = readonly [hop64: number, hop99: number];

export interface GarnerCase {
  readonly number: number;
  /** The largest max abs filtered TE of 300 replications. */
  readonly published: AtHops;
  readonly stated: { readonly sd: AtHops; readonly filtered: AtHops };
  readonly zero: { readonly sd: AtHops; readonly filtered: AtHops };
}

const garner = (number: number, published: AtHops, ...cells: [AtHops, AtHops, AtHops, AtHops]): GarnerCase => ({
  number,
  published,
  stated: { sd: cells[0], filtered: cells[1] },
  zero: { sd: cells[2], filtered: cells[3] },
});

export const GARNER = [
  garner(1, [250, 300], [177, 313], [2370, 3340], [14, 26], [197, 282]),
  garner(2, [420, 500], [608, 1168], [4400, 7570], [54, 101], [371, 621]),
  garner(3, [680, 850], [1514, 2918], [8670, 15800], [147, 274], [746, 1373]),
  garner(4, [40, 100], [95, 120], [319, 410], [9, 11], [39, 46]),
  garner(5, [80, 200], [112, 186], [451, 861], [15, 22], [59, 94]),
  garner(6, [630, 5700], [377, 3260], [2080, 18400], [46, 300], [233, 1743]),
];

/** Max abs TE at hop 49. */
export const SCHEITERER = { first: 60, two: 95, all: 1660, master: 1660, random: 220 } as const;

/** As parts of the reference value. */
export const TOLERANCE = {
  mccallSd: 0.1,
  garnerSd: (number: number) => (number === 6 ? 0.25 : 0.15),
  maximum: 0.25,
  servo: 0.15,
  closedForm: 0.02,
  scheiterer: 0.3,
  monteCarlo: 0.15,
  noiseFloor: 0.05,
};
