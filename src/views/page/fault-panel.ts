// The part of the live page that injects faults and lists them.
import type { FaultStatus } from '../../hosts/live/state/api-types.ts';
import { capitalized } from '../../hosts/live/state/format.ts';
import type { NetworkInfo } from '../../hosts/live/state/status.ts';
import { messageOf } from '../../support/errors.ts';
import { FAULT_KEYS, type FaultKey, faultFromText, HttpError, sendFault } from '../http/fault-client.ts';
import { button, find, html } from '../plot/dom.ts';
import { PRESETS, type Preset, WHEN_EMPTY } from './fault-presets.ts';
import type { Store } from './store.ts';

const TOKEN_KEY = 'ptpemu-token';

/**
 * Takes the token from a link that ends in `#token=...`, a part that a browser sends to no server.
 * It then leaves the address bar, so that it is not bookmarked or seen on a shared screen.
 */
function takeTokenFromLink(): void {
  const token = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');
  if (!token) return;
  sessionStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.search);
}

/** The form that injects a fault, and the list of the run's faults. */
export class FaultPanel {
  private readonly form = find<HTMLFormElement>('#fault-form');
  private readonly type = find<HTMLSelectElement>('#fault-type');
  private readonly token = find<HTMLInputElement>('#token');
  /** The link and the node that the user last clicked or typed. They are kept when the type changes. */
  private targets: Preset = {};
  private faults: Store['faults'] | undefined;

  constructor(private readonly store: Store) {
    takeTokenFromLink();
    addEventListener('hashchange', takeTokenFromLink);
    this.type.append(...Object.keys(PRESETS).map((type) => html('option', {}, type)));
    this.type.onchange = () => this.drawFields();
    this.form.onsubmit = (event) => {
      event.preventDefault();
      const entries = [...new FormData(this.form)].map(([key, value]) => [key, String(value).trim()] as const);
      void this.send({ type: this.type.value, ...faultFromText(entries.filter(([, text]) => text !== '')) });
    };
  }

  aim(key: 'link' | 'node', text: string): void {
    this.targets[key] = text;
    const field = this.form.elements.namedItem(key);
    if (field instanceof HTMLInputElement) field.value = text;
  }

  aimAtMiddle(links: NetworkInfo['links']): void {
    const middle = links[Math.floor((links.length - 1) / 2)];
    this.targets = { link: middle?.join('-'), node: String(middle?.[1] ?? 0) };
    this.drawFields();
  }

  render(): void {
    const { faults } = this.store;
    if (faults === this.faults) return;
    this.faults = faults;
    find('#fault-list').replaceChildren(...faults.toReversed().map((fault) => this.item(fault)));
  }

  private drawFields(): void {
    const preset = PRESETS[this.type.value as keyof typeof PRESETS];
    const hasDomains = (this.store.network?.domains.length ?? 0) > 1;
    const entries = (Object.entries(preset) as [FaultKey, string][]).filter(([key]) => hasDomains || key !== 'domain');
    const fields = entries.map(([key, text]) => {
      const placeholder = key === 'link' && !('direction' in preset) ? '' : (WHEN_EMPTY[key] ?? '');
      const attributes = { name: key, title: FAULT_KEYS[key] };
      const field =
        key === 'direction'
          ? html('select', attributes, ...['both', 'downstream', 'upstream'].map((way) => html('option', {}, way)))
          : html('input', { ...attributes, value: this.targets[key] ?? text, placeholder, autocomplete: 'off' });
      if (key === 'link' || key === 'node') field.onchange = () => this.aim(key, field.value);
      return html('label', {}, capitalized(key), field);
    });
    find('#fault-fields').replaceChildren(...fields);
  }

  private item({ id, type, description, state, atS, link, node }: FaultStatus): HTMLElement {
    const item = html(
      'li',
      {},
      html('span', { class: 'note' }, `#${id} at ${atS.toFixed(1)} s`),
      html('span', { class: 'description' }, description),
      html('span', { class: `note ${state}` }, state),
    );
    const undo = link ? { type: 'restore', link } : type === 'stop' && { type: 'start', node };
    if (undo && state === 'active') {
      item.append(button(link ? 'Restore link' : 'Start node', () => void this.send(undo), { class: 'small' }));
    }
    return item;
  }

  private async send(fault: object): Promise<void> {
    const result = find('#fault-result');
    const token = this.token.value.trim() || sessionStorage.getItem(TOKEN_KEY) || undefined;
    try {
      const { id, atS } = await sendFault('api/faults', token, fault);
      if (token) sessionStorage.setItem(TOKEN_KEY, token);
      find('#token-field').hidden = true;
      result.textContent = `Fault #${id} is set for ${atS.toFixed(1)} s.`;
      result.classList.remove('bad');
    } catch (error) {
      const needsToken = error instanceof HttpError && error.status === 401;
      const advice = needsToken ? '. Open the link that the monitor printed, or enter its token here.' : '';
      result.textContent = `${error instanceof HttpError ? 'Refused' : 'No answer'}: ${messageOf(error)}${advice}`;
      result.classList.add('bad');
      if (!needsToken) return;
      find('#token-field').hidden = false;
      this.token.focus();
    }
  }
}
