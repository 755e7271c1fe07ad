import 'uplot/dist/uPlot.min.css';
import './theme.css';
import './page.css';
import './controls.css';
import './network.css';
import { Connection } from './connection.ts';
import { find, setText } from './dom.ts';
import { FaultPanel } from './fault-panel.ts';
import { HopPlot } from './hop-plot.ts';
import { NetworkView } from './network-view.ts';
import { NodeTable } from './node-table.ts';
import { Store } from './store.ts';
import { renderTiles } from './tiles.ts';
import { TimePlots } from './time-plots.ts';

const store = new Store();
const faultPanel = new FaultPanel(store);
const views = [
  new NetworkView(store, toggle, (link) => faultPanel.aim('link', store.network?.links[link]?.join('-') ?? '')),
  new HopPlot(store, toggle),
  new TimePlots(store),
  new NodeTable(store, toggle),
  faultPanel,
];
let followed = store.chosen;

const connection = new Connection(
  (update) => {
    store.apply(update);
    showConnected(true);
    refresh();
  },
  () => showConnected(false),
);
connection.follow([]);

function refresh(): void {
  if (store.chosen !== followed) {
    followed = store.chosen;
    connection.follow([...followed.keys()]);
  }
  renderTiles(store);
  for (const view of views) view.render();
}

function toggle(node: number): void {
  store.toggle(node);
  faultPanel.aim('node', String(node));
  refresh();
}

function showConnected(connected: boolean): void {
  document.body.classList.toggle('offline', !connected);
  setText(find('#connection'), connected ? '● Live' : '○ No connection: these values are old. Trying again…');
}
