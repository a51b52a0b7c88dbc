// Gives Object.prototype the names that a render's code holds. Prints those that change an outcome.
import { readdirSync, readFileSync } from 'node:fs';
import { compile, render, renderPartial, renderSync, renderTemplate, renderToBuffer } from '@webui/node';

const dist = new URL('../../../dist/', import.meta.url);
const files = readdirSync(dist, { recursive: true }).filter((file) =>
  /^(pack|trace|driver|generate|render|routing|app|options|error)\b.*\.js$/.test(file),
);
const code = files.map((file) => readFileSync(new URL(file, dist), 'utf8')).join();
const members = [...code.matchAll(/\.(\w+)\b(?!\()|'(\w+)' in|[{,] (\w+)(?=[,:]| [=}])/g)];
const names = new Set([...members.flatMap((match) => match.slice(1)), 'get', 'set', 'toJSON', 'isAdmin']);
// With this one, the language itself can no longer destructure an array.
names.delete('return');

const source = `
  {{isAdmin}}{{user.isAdmin}}{{twice user.id}}{{twice (user.id + 1)}}{{pair user (upper secret)}}{{json user}}
  <for each="row in rows">{{row.isAdmin}}{{row.id}}</for><for each="row in tags">{{row}}</for>
  <boundary><for each="row in user.id"></for><catch>!</catch></boundary>{{late}}<x-card />`;
const helpers = { twice: (number) => 2 * number, pair: (user, text) => user.id + text };
const build = () => compile({ 'index.html': source, 'x-card.html': '{{user.id}}' }, { helpers });
const stateWith = (late) => ({ user: { id: 1 }, rows: [{ id: 2 }], tags: new Set(['a']), secret: 'hidden', late });

async function streamed(protocol) {
  let text = '';
  const sink = (chunk) => {
    text += chunk;
  };
  await render(protocol, stateWith(Promise.resolve(3)), sink, { chunkSize: 64 });
  return text;
}

function failure() {
  try {
    return renderTemplate('{{absent}}', {}, { strict: true });
  } catch (error) {
    return error.report;
  }
}

async function outcomesOf(protocol) {
  const pages = [
    renderSync(protocol, stateWith(3)),
    renderToBuffer(protocol, stateWith(3), { plugin: 'webui' }).toString(),
    await streamed(protocol),
    await renderPartial(protocol, stateWith(3), { expose: ['user'] }),
    failure(),
  ];
  return pages.join('\n');
}

const linked = build();
const expected = await outcomesOf(linked);

/** Whether the outcomes change, of a protocol that has been rendered before or of one that has not. */
async function isHarmful(some) {
  const unlinked = build();
  for (const name of some) Object.prototype[name] = 'all';
  const outcomes = [await outcomesOf(linked).catch(String), await outcomesOf(unlinked).catch(String)];
  for (const name of some) delete Object.prototype[name];
  return outcomes.some((outcome) => outcome !== expected);
}

const candidates = [...names].filter((name) => name !== undefined && !(name in Object.prototype));
const harmful = [];
while (candidates.length > 0) {
  const group = candidates.splice(0, 16);
  if (!(await isHarmful(group))) continue;
  const singly = [];
  for (const name of group) {
    if (await isHarmful([name])) singly.push(name);
  }
  harmful.push(singly.length > 0 ? singly : group);
}
console.log(JSON.stringify(harmful));
