// The live page's script. It follows the monitor's event stream, and redraws each part at every update.
import './page.css';
import './controls.css';
import './network.css';
import type { NetworkInfo } from '../../hosts/live/state/status.ts';
import { find, html, setAttribute, setText } from '../plot/dom.ts';
import { PLOT_STYLE, PLOT_VIEW_STYLE } from '../plot/style.ts';
import { Connection } from './connection.ts';
import { FaultPanel } from './fault-panel.ts';
import { renderHeadline } from './headline.ts';
import { NetworkView } from './network/network-view.ts';
import { NodeTable } from './node-table.ts';
import { HopPlot } from './plots/hop-plot.ts';
import { TimePlots } from './plots/time-plots.ts';
import { Store } from './store.ts';
import { renderTiles } from './tiles.ts';

const CONNECTION_TEXTS = {
  live: '● Live',
  ended: '■ Ended',
  lost: '○ No connection: these values are old. Trying again…',
};

// The page's security policy allows no <style> element.
const plotSheet = new CSSStyleSheet();
plotSheet.replaceSync(PLOT_STYLE + PLOT_VIEW_STYLE);
document.adoptedStyleSheets = [plotSheet];

const store = new Store();
const faultPanel = new FaultPanel(store);
const views = [
  new NetworkView(store, toggle, aimAtLink),
  new HopPlot(store, toggle),
  new TimePlots(store),
  new NodeTable(store, toggle),
  faultPanel,
];

const connection = new Connection(
  (update) => {
    // Another run gets a fresh page, with no pause, zoom, choice or message of the last.
    if (update.monitorId && store.monitorId && update.monitorId !== store.monitorId) return location.reload();
    const isFirst = !store.network;
    store.apply(update);
    if (isFirst && store.network) showNetwork(store.network);
    showConnection(store.end ? 'ended' : 'live');
    refresh();
  },
  () => showConnection(store.end ? 'ended' : 'lost'),
);
connection.follow([]);
document.addEventListener('visibilitychange', refresh);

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
  renderHeadline(store);
  // The title of a hidden tab is all that shows.
  if (document.hidden) return;
  renderTiles(store);
  for (const view of views) view.render();
}

function aimAtLink(link: number): void {
  faultPanel.aim('link', store.network?.links[link] ?? []);
  find('#fault-form').scrollIntoView({ block: 'nearest' });
}

function toggle(node: number): void {
  store.toggle(node);
  if (store.chosen.has(node)) faultPanel.aim('node', [node]);
  refresh();
}

function showConnection(state: keyof typeof CONNECTION_TEXTS): void {
  setAttribute(document.body, 'data-connection', state);
  setText(find('#connection'), CONNECTION_TEXTS[state]);
  // The title may be all that shows, and must not go on saying that all is well.
  if (state === 'lost') document.title = '○ No connection · ptpemu';
  find('#fault-form').inert = state === 'ended';
}
