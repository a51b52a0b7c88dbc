// Draws each page's speeds as bars, relative to the fastest JavaScript engine on that page.

import type { EngineName } from './engine.ts';
import { JAVASCRIPT, machine, type Result } from './report.ts';

const SHOWN: EngineName[] = ['webui', ...JAVASCRIPT, 'microsoft'];
const [COLUMNS, PANEL_WIDTH, LABEL_WIDTH, BAR_WIDTH, ROW, TOP] = [3, 300, 84, 165, 17, 62];
const PANEL_HEIGHT = (SHOWN.length + 3) * ROW;

function speedsOf({ microseconds }: Result): [EngineName, number][] {
  const fastest = Math.min(...JAVASCRIPT.flatMap((name) => microseconds.get(name) ?? []));
  return SHOWN.flatMap((name) =>
    microseconds.has(name) ? [[name, fastest / (microseconds.get(name) as number)]] : [],
  );
}

function panel(result: Result, index: number, most: number): string {
  const bars = speedsOf(result).map(([name, speed], row) => {
    const [y, width] = [(row + 1) * ROW, Math.max(1, (speed / most) * BAR_WIDTH)];
    const fill = name === 'webui' ? '#2563eb' : '#a3adba';
    return `<text y="${y + 4}">${name}</text>
      <rect x="${LABEL_WIDTH}" y="${y - 6}" width="${width.toFixed(1)}" height="12" rx="2" fill="${fill}"/>
      <text x="${(LABEL_WIDTH + width + 5).toFixed(1)}" y="${y + 4}">${speed.toFixed(2)}</text>`;
  });
  const [x, y] = [20 + (index % COLUMNS) * PANEL_WIDTH, TOP + 12 + Math.floor(index / COLUMNS) * PANEL_HEIGHT];
  return `<g transform="translate(${x} ${y})"><text font-weight="bold">${result.page}</text>${bars.join('')}</g>`;
}

/** The chart, as SVG. */
export function chartOf(results: Result[]): string {
  const most = Math.max(...results.flatMap(speedsOf).map(([, speed]) => speed));
  const [width, height] = [COLUMNS * PANEL_WIDTH + 20, TOP + Math.ceil(results.length / COLUMNS) * PANEL_HEIGHT];
  const title = 'Speed from state to bytes, as a multiple of the fastest JavaScript engine';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1f2937">
    <title>${title}</title>
    <rect width="100%" height="100%" fill="#fff"/>
    <text x="20" y="26" font-size="15" font-weight="bold">${title}</text>
    <text x="20" y="44">${machine()}. Longer is faster.</text>
    ${results.map((result, index) => panel(result, index, most)).join('\n')}
  </svg>\n`;
}
