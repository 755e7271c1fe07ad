/** The magnitude that a query's values must have: the largest absolute value lies between the two. */
const size = (least, most, labels = []) => ({ least, most, labels });
const HOP = ['hop'];
const NODE = ['node'];

// Ranges span less than the factor of 1000 by which a mistake in a unit would show.
const errorNs = (labels) => size(0.5, 450, labels);
const latestNs = (labels) => size(0.01, 450, labels);
const lagS = size(0, 5);

/** For each panel, an entry for each query, on a synchronized iec60802 chain of `hops` with node 1 and hop 1 chosen. */
export const panelExpectations = (hops) => ({
  Chain: {
    'Nodes in sync': [size(hops, hops)],
    'Nodes not in sync': [size(0, 0)],
    'Worst TE': [errorNs([])],
    'Share of the TE limit': [size(0.001, 0.45)],
    'Worst lag': [lagS],
    Alerts: [size(0, 0)],
    'dTE against hop number': [size(1, 990, HOP), size(1, 990, HOP), latestNs(HOP), errorNs(HOP)],
    'Worst TE against the limit': [errorNs([]), errorNs([]), size(1, 990), size(999.9, 1000.1)],
    "The host's lag": [lagS, lagS],
    'dTE at hop $hop': [errorNs(HOP), errorNs(HOP), latestNs(HOP)],
    'Largest abs dTE, by hop and time': [errorNs(HOP)],
    'Sync state': [size(6, 6, NODE)],
  },
  Node: {
    'Sync state': [size(5, 5, NODE)],
    TE: [errorNs(NODE), errorNs(NODE), latestNs(NODE), size(0.001, 100, NODE)],
    'Filtered TE': [latestNs(NODE), errorNs(NODE)],
    'Clock error': [size(0.5, 490, NODE), size(1, 990, NODE)],
    Offset: [size(0.5, 490, NODE), size(1, 990, NODE)],
    'Rate ratio': [size(0.2, 100, NODE), size(0.2, 100, NODE)],
    'Rate drift': [size(0.003, 2.5, NODE), size(0.003, 2.5, NODE)],
    'Link delay': [size(5, 600, NODE)],
    'Residence time': [size(0.001, 0.015, NODE)],
    Temperature: [size(0.1, 85, NODE)],
    // 8 Syncs a second, and 8 Pdelay exchanges on each of two ports. Some Syncs were lost early in the run.
    'Message rates': [
      size(12, 40, ['node', 'type']),
      size(12, 40, ['node', 'type']),
      { ...size(0.2, 8, ['reason']), spanS: 600 },
    ],
  },
});
