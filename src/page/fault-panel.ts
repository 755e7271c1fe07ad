import { messageOf } from '../errors.ts';
import type { FaultStatus } from '../monitor/api-types.ts';
import { FAULT_KEYS, type FaultKey, faultFromText, Refusal, sendFault } from '../monitor/fault-client.ts';
import { find, html } from './dom.ts';
import { PRESETS, type Preset, WHEN_EMPTY } from './fault-presets.ts';
import type { Store } from './store.ts';

const TOKEN_KEY = 'ptpemu-token';

/** The form that injects a fault, and the list of the run's faults. */
export class FaultPanel {
  readonly #store: Store;
  readonly #form = find<HTMLFormElement>('#fault-form');
  readonly #type = find<HTMLSelectElement>('#fault-type');
  readonly #token = find<HTMLInputElement>('#token');
  /** The link and the node that the user last clicked or typed. They outlast a change of type. */
  #targets: Preset = {};
  #network: Store['network'];
  #faults: Store['faults'] | undefined;

  constructor(store: Store) {
    this.#store = store;
    this.#type.append(...Object.keys(PRESETS).map((type) => html('option', {}, type)));
    this.#type.onchange = () => this.#drawFields();
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      const entries = [...new FormData(this.#form)].map(([key, value]) => [key, String(value).trim()] as const);
      void this.#send({ type: this.#type.value, ...faultFromText(entries.filter(([, text]) => text !== '')) });
    };
  }

  aim(key: 'link' | 'node', text: string): void {
    this.#targets[key] = text;
    const field = this.#form.elements.namedItem(key);
    if (field instanceof HTMLInputElement) field.value = text;
  }

  render(): void {
    const { network, faults } = this.#store;
    if (network && network !== this.#network) {
      this.#network = network;
      const middle = network.links[Math.floor((network.links.length - 1) / 2)];
      this.#targets = { link: middle?.join('-'), node: String(middle?.[1] ?? 0) };
      this.#drawFields();
    }
    if (faults === this.#faults) return;
    this.#faults = faults;
    find('#fault-list').replaceChildren(...faults.toReversed().map((fault) => this.#item(fault)));
  }

  #drawFields(): void {
    const preset = PRESETS[this.#type.value as keyof typeof PRESETS];
    const fields = (Object.entries(preset) as [FaultKey, string][]).map(([key, text]) => {
      const placeholder = key === 'link' && !('messages' in preset) ? '' : (WHEN_EMPTY[key] ?? '');
      const attributes = { name: key, title: FAULT_KEYS[key] };
      const field =
        key === 'direction'
          ? html('select', attributes, ...['both', 'downstream', 'upstream'].map((way) => html('option', {}, way)))
          : html('input', { ...attributes, value: this.#targets[key] ?? text, placeholder, autocomplete: 'off' });
      if (key === 'link' || key === 'node') field.onchange = () => this.aim(key, field.value);
      return html('label', {}, key.charAt(0).toUpperCase() + key.slice(1), field);
    });
    find('#fault-fields').replaceChildren(...fields);
  }

  #item({ id, type, description, state, atS, link, node }: FaultStatus): HTMLElement {
    const item = html(
      'li',
      {},
      html('span', { class: 'note' }, `#${id} at ${atS.toFixed(1)} s`),
      html('span', { class: 'description' }, description),
      html('span', { class: `note ${state}` }, state),
    );
    const undo = link ? { type: 'restore', link } : type === 'stop' && { type: 'start', node };
    if (undo && state === 'active') {
      const button = html('button', { type: 'button', class: 'small' }, link ? 'Restore link' : 'Start node');
      button.onclick = () => void this.#send(undo);
      item.append(button);
    }
    return item;
  }

  async #send(fault: object): Promise<void> {
    const result = find('#fault-result');
    const token = this.#token.value.trim() || sessionStorage.getItem(TOKEN_KEY) || undefined;
    try {
      const { id, atS } = await sendFault('api/faults', token, fault);
      if (token) sessionStorage.setItem(TOKEN_KEY, token);
      find('#token-field').hidden = true;
      result.textContent = `Fault #${id} is set for ${atS.toFixed(1)} s.`;
      result.classList.remove('bad');
    } catch (error) {
      const needsToken = error instanceof Refusal && error.status === 401;
      const advice = needsToken ? ". It is in the monitor's --token-file or PTPEMU_TOKEN." : '';
      result.textContent = `${error instanceof Refusal ? 'Refused' : 'No answer'}: ${messageOf(error)}${advice}`;
      result.classList.add('bad');
      if (!needsToken) return;
      find('#token-field').hidden = false;
      this.#token.focus();
    }
  }
}
