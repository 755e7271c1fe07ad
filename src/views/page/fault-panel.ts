// The part of the live page that injects faults, lists them and ends them.
import type { FaultStatus } from '../../hosts/live/state/api-types.ts';
import { capitalized } from '../../hosts/live/state/format.ts';
import type { NetworkInfo } from '../../hosts/live/state/status.ts';
import { messageOf } from '../../support/errors.ts';
import { FAULT_KEYS, type FaultKey, faultFromText, HttpError, sendFault } from '../http/fault-client.ts';
import { button, find, html } from '../plot/dom.ts';
import { PRESETS, type Preset, WHEN_EMPTY } from './fault-presets.ts';
import type { Store } from './store.ts';

const TOKEN_KEY = 'ptpemu-token';
/** The same request within this time of its answer is a double click, and not a second fault. */
const REPEAT_MS = 1000;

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

const labelOf = (key: string): string => capitalized(key.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`));

/** Names a field by its label, where the monitor names it by its key, as in "fault.for: expected ...". */
const inFormWords = (refusal: string): string =>
  refusal.replace(/^fault(?:\.(\w+)[.\d]*)?: /gm, (_, key?: string) => (key ? `${labelOf(key)}: ` : ''));

/** The form that injects a fault, and the list of the run's faults. */
export class FaultPanel {
  private readonly form = find<HTMLFormElement>('#fault-form');
  private readonly type = find<HTMLSelectElement>('#fault-type');
  private readonly token = find<HTMLInputElement>('#token');
  /** The link and the node that the user last clicked or typed. They are kept when the type changes. */
  private targets: Preset = {};
  private faults: Store['faults'] | undefined;
  /** The Idempotency-Key of each request that has no answer yet or has just had one, by the request's JSON. */
  private readonly keys = new Map<string, string>();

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
    // The newest come first, but those that are over must not bury one that still acts.
    const sorted = faults.toReversed().sort((a, b) => Number(a.state === 'over') - Number(b.state === 'over'));
    find('#fault-list').replaceChildren(...sorted.map((fault) => this.item(fault)));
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
      return html('label', {}, labelOf(key), field);
    });
    find('#fault-fields').replaceChildren(...fields);
    this.say('');
  }

  private item({ id, description, state, atS, endS = atS }: FaultStatus): HTMLElement {
    const when = endS > atS ? `from ${atS.toFixed(1)} to ${endS.toFixed(1)}` : `at ${atS.toFixed(1)}`;
    const item = html(
      'li',
      {},
      html('span', { class: 'note' }, `#${id} ${when} s`),
      html('span', { class: 'description' }, description),
      html('span', { class: `note ${state}` }, state),
    );
    if (state === 'active') {
      // The rows move after the first click of a double click, so the second may land on another fault.
      const end = ({ detail }: MouseEvent) => detail > 1 || void this.send({ type: 'end', fault: id });
      item.append(button('End', end, { class: 'small', 'aria-label': `End fault #${id}` }));
    }
    return item;
  }

  /** Waits for as long as it takes, since a monitor that is frozen takes the fault when it goes on. */
  private async send(fault: Record<string, unknown>): Promise<void> {
    const token = this.token.value.trim() || sessionStorage.getItem(TOKEN_KEY) || undefined;
    const request = JSON.stringify(fault);
    // A page that is served over plain HTTP from another host has no crypto.randomUUID.
    const key = this.keys.get(request) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
    this.keys.set(request, key);
    this.say('Sent. Waiting for the monitor to answer…');
    try {
      const { id, atS } = await sendFault('api/faults', { token, key }, fault);
      setTimeout(() => this.keys.get(request) === key && this.keys.delete(request), REPEAT_MS);
      if (token) sessionStorage.setItem(TOKEN_KEY, token);
      find('#token-field').hidden = true;
      this.say(`Fault ${fault.type === 'end' ? `#${fault.fault} ends at` : `#${id} is set for`} ${atS.toFixed(1)} s.`);
    } catch (error) {
      if (!(error instanceof HttpError)) {
        this.say(`No answer (${messageOf(error)}). If the monitor took the fault, the list will show it.`, true);
      } else if (error.status === 401) {
        this.say(`Refused: ${error.message}. Open the link that the monitor printed, or enter its token here.`, true);
        find('#token-field').hidden = false;
        this.token.focus();
      } else {
        this.say(`Refused. ${capitalized(inFormWords(error.message))}`, true);
      }
    }
  }

  private say(text: string, isBad = false): void {
    const result = find('#fault-result');
    result.textContent = text;
    result.classList.toggle('bad', isBad);
  }
}
