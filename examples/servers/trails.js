// The data behind every example, and the state that its pages read.
import { setTimeout as sleep } from 'node:timers/promises';

export const views = new URL('./views/', import.meta.url);

/** Where the examples listen. */
export const hostname = '127.0.0.1';
export const port = Number(process.env.PORT ?? 3000);

export const trails = [
  ['heron-lake', 'Heron Lake', 'easy', 4.2, 60, 195, 'A level loop on boardwalks, through reeds and alder.'],
  ['larch-ridge', 'Larch Ridge', 'moderate', 11.5, 640, 32, 'A long climb through larches, and then an open ridge.'],
  ['raven-peak', 'Raven Peak', 'hard', 16.8, 1420, 255, 'Scree, a short scramble, and a view of three valleys.'],
  ['fern-gully', 'Fern Gully', 'easy', 3.1, 110, 140, 'Shade all the way, beside a stream with two falls.'],
  ['salt-cliffs', 'Salt Cliffs', 'moderate', 9.4, 380, 215, 'From cove to cove, above the nesting gulls.'],
  ['ember-pass', 'Ember Pass', 'hard', 21, 1180, 5, 'An old mule road over red rock. Carry water.'],
].map(([id, name, grade, km, climb, hue, summary]) => ({ id, name, grade, km, climb, hue, summary }));

/** Stands for a slow service. */
const loadWeather = ({ climb }) => sleep(600, { sky: 'Clear', degrees: Math.round(19 - climb / 150), wind: 12 });

/** The weather goes in as a promise, so the rest of the page does not wait for it. */
export function stateFor(host, id) {
  const trail = trails.find((each) => each.id === id);
  return { host, trails, trail, weather: trail && loadWeather(trail) };
}
