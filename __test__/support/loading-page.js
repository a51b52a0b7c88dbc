// Generates a page of promises, cursors and boundaries, with a model of what it must write.
//
// Each part has a `template`, and `expected`: its text in document order, or null if it fails.
// Text is made of tokens such as [v3], each used once, so that a test can find them in any order.
import { deferred } from './waiting.js';

const joined = (parts) => ({
  template: parts.map((part) => part.template).join(''),
  expected: parts.some((part) => part.expected === null) ? null : parts.map((part) => part.expected).join(''),
});

export class LoadingPage {
  state = {};
  /** Functions that each settle one promise or one row. They may be called in any order. */
  events = [];
  /** What the failing ones reject with. */
  errors = new Set();
  /** The names of the cursors that were started, and have neither ended nor been closed. */
  openCursors = new Set();
  #random;
  #names = 0;

  constructor(random) {
    this.#random = random;
    Object.assign(this, this.#sequence(3));
  }

  #name(prefix) {
    return `${prefix}${this.#names++}`;
  }

  #maybeError(name) {
    if (!this.#random.oneIn(7)) return null;
    const error = new Error(name);
    this.errors.add(error);
    return error;
  }

  #sequence(depth) {
    const leaves = [() => this.#text(), () => this.#promise(), () => this.#cursor()];
    const kinds = depth > 0 ? [...leaves, () => this.#boundary(depth), () => this.#boundary(depth)] : leaves;
    return joined(Array.from({ length: 1 + this.#random.below(3) }, () => this.#random.pick(kinds)()));
  }

  #text() {
    const token = `[${this.#name('t')}]`;
    return { template: token, expected: token };
  }

  #promise() {
    const name = this.#name('v');
    const error = this.#maybeError(name);
    const { promise, resolve, reject } = deferred();
    const nested = this.#random.oneIn(2);

    this.state[name] = nested ? { inner: promise } : promise;
    this.events.push(() => (error ? reject(error) : resolve(`[${name}]`)));
    return { template: nested ? `{{${name}.inner}}` : `{{${name}}}`, expected: error ? null : `[${name}]` };
  }

  #cursor() {
    const name = this.#name('c');
    const error = this.#maybeError(name);
    const rows = Array.from({ length: this.#random.below(3) }, () => `[${this.#name('r')}]`);
    const gates = [...rows, 'the end'].map(deferred);
    this.events.push(...gates.map((gate) => gate.resolve));

    let position = 0;
    const next = async () => {
      const index = position++;
      await gates[index].promise;
      if (index < rows.length) return { value: rows[index], done: false };
      this.openCursors.delete(name);
      if (error) throw error;
      return { done: true };
    };
    const close = async () => {
      this.openCursors.delete(name);
      return { done: true };
    };
    this.state[name] = {
      [Symbol.asyncIterator]: () => {
        this.openCursors.add(name);
        return { next, return: close };
      },
    };
    return { template: `<for each="row in ${name}">{{row}}</for>`, expected: error ? null : rows.join('') };
  }

  #boundary(depth) {
    const content = this.#sequence(depth - 1);
    const fallback = this.#random.oneIn(4) ? '' : '<fallback>Loading</fallback>';
    const recovery = this.#random.oneIn(3) ? null : this.#sequence(0);
    const catchTag = recovery ? `<catch>${recovery.template}</catch>` : '';
    return {
      template: `<boundary>${content.template}${fallback}${catchTag}</boundary>`,
      expected: content.expected ?? recovery?.expected ?? null,
    };
  }
}
