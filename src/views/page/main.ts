import './theme.css';
import './page.css';
import './controls.css';
import './network.css';
import { find, setText } from '../plot/dom.ts';
import { PLOT_STYLE, PLOT_VIEW_STYLE } from '../plot/style.ts';
import { Connection } from './connection.ts';
import { DomainChoice } from './domain-choice.ts';
import { FaultPanel } from './fault-panel.ts';
import { HopPlot } from './hop-plot.ts';
import { NetworkView } from './network-view.ts';
import { NodeTable } from './node-table.ts';
import { Store } from './store.ts';
import { renderTiles } from './tiles.ts';
import { TimePlots } from './time-plots.ts';
import { takeTokenFromLink } from './token.ts';

// The page's security policy allows no <style> element.
const plotSheet = new CSSStyleSheet();
plotSheet.replaceSync(PLOT_STYLE + PLOT_VIEW_STYLE);
document.adoptedStyleSheets = [plotSheet];

takeTokenFromLink();
addEventListener('hashchange', takeTokenFromLink);

const store = new Store();
const faultPanel = new FaultPanel(store);
const views = [
  new DomainChoice(store, refresh),
  new NetworkView(store, toggle, (link) => faultPanel.aim('link', store.network?.links[link]?.join('-') ?? '')),
  new HopPlot(store, toggle),
  new TimePlots(store),
  new NodeTable(store, toggle),
  faultPanel,
];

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
  connection.follow([...store.chosen.keys()], store.domain);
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
