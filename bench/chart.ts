// Draws each page's speeds as bars, relative to the fastest JavaScript engine on that page.

import type { EngineName } from './engine.ts';
import { groupsOf, JAVASCRIPT, machine, type Result } from './report.ts';

const SHOWN: EngineName[] = ['webui', ...JAVASCRIPT, 'microsoft'];
const COLUMNS = 4;
const MARGIN = 20;
const PANEL_WIDTH = 235;
const LABEL_WIDTH = 76;
const BAR_WIDTH = 110;
const ROW = 17;
const TITLE_HEIGHT = 62;
const HEADING_HEIGHT = 48;
const WIDTH = COLUMNS * PANEL_WIDTH + MARGIN;

function speedsOf({ microseconds }: Result): [EngineName, number][] {
  const fastest = Math.min(...JAVASCRIPT.flatMap((name) => microseconds.get(name) ?? []));
  return SHOWN.flatMap((name) =>
    microseconds.has(name) ? [[name, fastest / (microseconds.get(name) as number)]] : [],
  );
}

function panel(result: Result, most: number): string {
  const bars = speedsOf(result).map(([name, speed], row) => {
    const [y, width] = [(row + 1) * ROW, Math.max(1, (speed / most) * BAR_WIDTH)];
    const fill = name === 'webui' ? '#2563eb' : '#a3adba';
    return `<text y="${y + 4}">${name}</text>
      <rect x="${LABEL_WIDTH}" y="${y - 6}" width="${width.toFixed(1)}" height="12" rx="2" fill="${fill}"/>
      <text x="${(LABEL_WIDTH + width + 5).toFixed(1)}" y="${y + 4}">${speed.toFixed(2)}</text>`;
  });
  return `<text font-weight="bold">${result.page}</text>${bars.join('')}`;
}

/** A heading over rows of panels. */
function section(name: string, results: Result[], top: number, most: number): { svg: string; height: number } {
  const mostBars = Math.max(...results.map((result) => speedsOf(result).length));
  const panelHeight = (mostBars + 2) * ROW;
  const panels = results.map((result, index) => {
    const x = MARGIN + (index % COLUMNS) * PANEL_WIDTH;
    const y = top + HEADING_HEIGHT + Math.floor(index / COLUMNS) * panelHeight;
    return `<g transform="translate(${x} ${y})">${panel(result, most)}</g>`;
  });
  const svg = `<path d="M${MARGIN} ${top}H${WIDTH - MARGIN}" stroke="#d1d5db"/>
    <text x="${MARGIN}" y="${top + 22}" font-size="14" font-weight="bold">${name}</text>
    ${panels.join('\n')}`;
  return { svg, height: HEADING_HEIGHT + Math.ceil(results.length / COLUMNS) * panelHeight };
}

/** The chart, as SVG. */
export function chartOf(results: Result[]): string {
  const most = Math.max(...results.flatMap(speedsOf).map(([, speed]) => speed));
  const sections = [];
  let height = TITLE_HEIGHT;
  for (const group of groupsOf(results)) {
    const drawn = section(group.name, group.results, height, most);
    sections.push(drawn.svg);
    height += drawn.height;
  }
  const title = 'Speed from state to bytes, as a multiple of the fastest JavaScript engine';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#1f2937">
    <title>${title}</title>
    <rect width="100%" height="100%" fill="#fff"/>
    <text x="${MARGIN}" y="26" font-size="15" font-weight="bold">${title}</text>
    <text x="${MARGIN}" y="44">${machine()}. Longer is faster.</text>
    ${sections.join('\n')}
  </svg>\n`;
}
