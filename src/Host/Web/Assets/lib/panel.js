// A part of a view that loads its own data, and redraws itself when that changes.
import { el, present } from './dom.js';

/** A slow gateway is asked less often: a panel rests at least this many times as long as its last load took. */
const REST_FACTOR = 5;

class Panel extends HTMLElement {
  #shown;
  #dueMs = 0;

  connectedCallback() {
    this.refresh();
  }

  /** Loads at once, as after the user has changed something. */
  reload() {
    this.#dueMs = 0;
    return this.refresh();
  }

  async refresh() {
    const startMs = performance.now();
    if (startMs < this.#dueMs) {
      return;
    }
    this.#dueMs = Infinity;
    try {
      this.#show(await this.load());
    } catch (error) {
      this.#fail(error);
    }
    this.#dueMs = startMs + Math.max(1000 * this.everyS, REST_FACTOR * (performance.now() - startMs));
    this.removeAttribute('aria-busy');
  }

  #show(data) {
    this.querySelector(':scope > .failure')?.remove();
    const key = JSON.stringify(data);
    // A redraw must not take away what the user is pressing or dragging across.
    if (key !== this.#shown && !this.querySelector(':active')) {
      const focused = this.contains(document.activeElement) && document.activeElement.getAttribute('href');
      this.replaceChildren(...present(this.draw(data, this)));
      [...this.querySelectorAll('a')].find(anchor => anchor.getAttribute('href') === focused)?.focus({ preventScroll: true });
      this.#shown = key;
    }
  }

  #fail(error) {
    this.querySelector(':scope > .failure')?.remove();
    if (this.#shown === undefined || document.getElementById('disconnected').hidden) {
      this.prepend(el('p', { class: 'failure' }, this.#shown === undefined ? 'Cannot be shown. ' : 'Not up to date. ', error.message));
    }
  }
}

customElements.define('data-panel', Panel);

/** Calls `load` every `everyS` seconds, and `draw(data, panel)` with whatever is new. */
export const panel = (everyS, load, draw) => Object.assign(el('data-panel', { 'aria-busy': 'true' }), { everyS, load, draw });

export const refreshPanels = () => document.querySelectorAll('data-panel').forEach(one => one.refresh());
