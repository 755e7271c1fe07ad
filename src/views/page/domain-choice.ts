import { find, html } from '../plot/dom.ts';
import type { Store } from './store.ts';

/** With several domains, the list that chooses which one the network, the plots of nodes and the table show. */
export class DomainChoice {
  private readonly list = find<HTMLSelectElement>('#domain');
  private network: Store['network'];

  constructor(
    private readonly store: Store,
    onChange: () => void,
  ) {
    this.list.onchange = () => {
      store.domain = this.list.value === '' ? undefined : Number(this.list.value);
      onChange();
    };
  }

  render(): void {
    const { network } = this.store;
    if (!network || network === this.network) return;
    this.network = network;
    this.list.hidden = network.domains.length < 2;
    this.list.replaceChildren(
      ...(network.hotStandby ? [html('option', { value: '' }, "Application's clock")] : []),
      ...network.domains.map((domain) => html('option', { value: domain }, `Domain ${domain}`)),
    );
  }
}
