// Prints how many threads loading the package and rendering a small page start. Linux only.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';

const countThreads = () => readdirSync('/proc/self/task').length;

// Starts Node's own pool first, so that it is not counted.
await readFile(new URL(import.meta.url));
const before = countThreads();
const { compile, render } = await import('@webui/node');
await render(compile('<p>{{name}}</p>'), { name: 'Ada' });
console.log(countThreads() - before);
