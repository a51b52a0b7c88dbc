// The helpers that every engine calls on the app pages.
//
// They are written by hand, because a call to `Intl` takes microseconds and would hide what the engines cost.

import { ENGLISH, type Message } from './messages.ts';

const SYMBOLS: Record<string, string> = { EUR: '€', GBP: '£', USD: '$' };
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** What a request tells the helpers. */
export interface Context {
  messages: Record<string, Message>;
}

/** The context of every render. */
export const CONTEXT: Context = { messages: ENGLISH };

/** The named arguments of a translation. */
export type Values = Record<string, string | number>;

function interpolate(text: string, values: Values): string {
  let filled = '';
  let copied = 0;
  for (let open = text.indexOf('{'); open >= 0; open = text.indexOf('{', copied)) {
    const close = text.indexOf('}', open);
    if (close < 0) break;
    filled += text.slice(copied, open) + values[text.slice(open + 1, close)];
    copied = close + 1;
  }
  return filled + text.slice(copied);
}

/** Translates a key. The values fill the message's placeholders, and `count` chooses singular or plural. */
export function t(this: Context, key: string, values?: Values): string {
  const message = this.messages[key] ?? key;
  const text = typeof message === 'string' ? message : message[values?.count === 1 ? 'one' : 'other'];
  return values === undefined ? text : interpolate(text, values);
}

function withThousands(whole: number): string {
  if (whole < 1000) return `${whole}`;
  return `${withThousands(Math.floor(whole / 1000))},${`${whole % 1000}`.padStart(3, '0')}`;
}

/** Formats an amount that is not negative, as in `€1,250.00`. */
export function money(cents: number, currency: string): string {
  const fraction = cents % 100;
  const whole = withThousands((cents - fraction) / 100);
  return `${SYMBOLS[currency] ?? currency}${whole}.${fraction < 10 ? '0' : ''}${fraction}`;
}

/** Formats the day of an ISO 8601 time, as in `3 Mar 2026`. */
export function date(time: string): string {
  return `${Number(time.slice(8, 10))} ${MONTHS[Number(time.slice(5, 7)) - 1]} ${time.slice(0, 4)}`;
}
