// Sample data for the page, behind delays that stand in for a database and a failing service.

import { setTimeout as sleep } from 'node:timers/promises';

const SALES_BY_DAY = { Mon: 2140, Tue: 2860, Wed: 2470, Thu: 3390, Fri: 4120, Sat: 4830, Sun: 3610 };

function dollars(amount: number): string {
  return `$${amount.toLocaleString('en')}`;
}

/** Waits, and gives the time that it really took. */
async function delay(milliseconds: number): Promise<number> {
  const start = performance.now();
  await sleep(milliseconds);
  return Math.round(performance.now() - start);
}

/** Known at once, so it is part of the shell. */
export const today = [
  { label: 'Visitors', value: '12,480', change: 8.2 },
  { label: 'Orders', value: '316', change: 4.6 },
  { label: 'Average basket', value: '$74', change: -1.3 },
  { label: 'Shipped on time', value: '98.4%', change: 0.7 },
];

/** A slow query. It is first on the page, and still does not hold up the orders. */
export async function loadSales() {
  const tookMs = await delay(1600);
  const amounts = Object.values(SALES_BY_DAY);
  const best = Math.max(...amounts);
  const days = Object.entries(SALES_BY_DAY).map(([name, amount]) => ({
    name,
    amount: dollars(amount),
    percent: Math.round((amount / best) * 100),
  }));
  return { tookMs, days, total: dollars(amounts.reduce((sum, amount) => sum + amount)) };
}

/** A quicker query. */
export async function loadOrders() {
  const tookMs = await delay(700);
  const latest = [
    { id: 4821, item: 'Copper desk lamp', status: 'paid', total: '$129' },
    { id: 4820, item: 'Kettle & stand', status: 'packed', total: '$86' },
    { id: 4819, item: 'Linen apron', status: 'shipped', total: '$42' },
    { id: 4818, item: 'Stoneware mugs', status: 'shipped', total: '$58' },
    { id: 4817, item: 'Walnut serving board', status: 'shipped', total: '$64' },
  ];
  return { tookMs, latest };
}

/** A service that is always down, to show what a failure looks like. */
export async function loadForecast(): Promise<{ summary: string }> {
  await delay(2400);
  throw new Error('the forecast service timed out, as it always does in this example');
}
