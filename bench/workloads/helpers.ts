// The helpers that every engine calls on the app pages.
//
// They are written by hand, because a call to `Intl` takes microseconds and would hide what the engines cost.

import { ENGLISH } from './messages.ts';

const SYMBOLS: Record<string, string> = { EUR: '€', GBP: '£', USD: '$' };
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

function interpolate(text: string, value: string | number): string {
  return text.slice(0, text.indexOf('{')) + value + text.slice(text.indexOf('}') + 1);
}

/** Translates a key. A value fills the message's placeholder, and chooses between singular and plural. */
export function t(key: string, value?: string | number): string {
  const message = ENGLISH[key] ?? key;
  const text = typeof message === 'string' ? message : message[value === 1 ? 'one' : 'other'];
  return value === undefined ? text : interpolate(text, value);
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
