// The live page's script. It follows the monitor's event stream, and redraws each part at every update.
import './page.css';
import './controls.css';
import './network.css';
import type { NetworkInfo } from '../../hosts/live/state/status.ts';
import { find, html, setText } from '../plot/dom.ts';
import { PLOT_STYLE, PLOT_VIEW_STYLE } from '../plot/style.ts';
import { Connection } from './connection.ts';
import { FaultPanel } from './fault-panel.ts';
import { NetworkView } from './network/network-view.ts';
import { NodeTable } from './node-table.ts';
import { HopPlot } from './plots/hop-plot.ts';
import { TimePlots } from './plots/time-plots.ts';
import { Store } from './store.ts';
import { renderTiles } from './tiles.ts';

// The page's security policy allows no <style> element.
const plotSheet = new CSSStyleSheet();
plotSheet.replaceSync(PLOT_STYLE + PLOT_VIEW_STYLE);
document.adoptedStyleSheets = [plotSheet];

const store = new Store();
const faultPanel = new FaultPanel(store);
const views = [
  new NetworkView(store, toggle, (link) => faultPanel.aim('link', store.network?.links[link]?.join('-') ?? '')),
  new HopPlot(store, toggle),
  new TimePlots(store),
  new NodeTable(store, toggle),
  faultPanel,
];

const connection = new Connection(
  (update) => {
    const before = store.network;
    store.apply(update);
    if (store.network && store.network !== before) showNetwork(store.network);
    showConnected(true);
    refresh();
  },
  () => showConnected(false),
);
connection.follow([]);

/** With several domains, this chooses the one that the network, the plots of nodes and the table show. */
const domainList = find<HTMLSelectElement>('#domain');
domainList.onchange = () => {
  store.domain = domainList.value === '' ? undefined : Number(domainList.value);
  refresh();
};

function showNetwork({ domains, hotStandby, links }: NetworkInfo): void {
  domainList.hidden = domains.length < 2;
  domainList.replaceChildren(
    ...(hotStandby ? [html('option', { value: '' }, "Application's clock")] : []),
    ...domains.map((domain) => html('option', { value: domain }, `Domain ${domain}`)),
  );
  faultPanel.aimAtMiddle(links);
}

function refresh(): void {
  connection.follow([...store.chosen.keys()], store.domain);
  renderTiles(store);
  for (const view of views) view.render();
}

function toggle(node: number): void {
  store.toggle(node);
  if (store.chosen.has(node)) faultPanel.aim('node', String(node));
  refresh();
}

function showConnected(connected: boolean): void {
  document.body.classList.toggle('offline', !connected);
  setText(find('#connection'), connected ? '● Live' : '○ No connection: these values are old. Trying again…');
}
