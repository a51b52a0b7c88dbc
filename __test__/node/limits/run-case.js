// Runs one case of cases.js, named by its group and title, and prints the outcome as JSON.

import { extreme, pastALimit, repeatedMistakes, withinTheLimits } from './cases.js';

const groups = { extreme, pastALimit, repeatedMistakes, withinTheLimits };
const [group, title] = process.argv.slice(2);
const prepare = [groups[group][title]].flat().at(-1);
const action = prepare();

const before = process.cpuUsage();
let outcome;
try {
  outcome = { output: String(await action()).slice(0, 100) };
} catch (error) {
  outcome = { code: error.code ?? error.name, message: error.message.slice(0, 500) };
}
// Time in the program itself, which a busy machine changes far less than time on the clock.
console.log(JSON.stringify({ ...outcome, seconds: process.cpuUsage(before).user / 1e6 }));
