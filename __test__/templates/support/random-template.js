// Random templates as trees, which spellings.js writes out. `features` names what a tree may use,
// so that a comparison with another engine stays where the rules are the same.
//
// A scope is the state, a loop's item or a component's input. A reference is a scope and a path in it.

const TEXT_PATHS = ['title', 'note', 'owner.name'];
const NUMBER_PATHS = ['count', 'price', 'owner.age'];
const FLAG_PATHS = ['active', 'hidden'];
const TEXTS = ['word', 'two words.', 'a &amp; b', 'é東😀', '(x)'];
const LINE_TEXTS = ['\n', '\n', '\n  ', ' ', '\n\n', '\t\n', '\r\n'];
const ROOT = { name: '', holds: 'record' };

function field({ random, scopes }, paths) {
  return { scope: random.pick(scopes.filter(({ holds }) => holds === 'record')), path: random.pick(paths) };
}

function value(context) {
  const scope = context.random.pick(context.scopes);
  const paths = [...TEXT_PATHS, ...NUMBER_PATHS, ...FLAG_PATHS];
  return { kind: 'value', reference: scope.holds === 'text' ? { scope, path: '' } : field(context, paths) };
}

function text({ random, features }) {
  return { kind: 'text', text: random.pick(features.includes('lines') && !random.oneIn(3) ? LINE_TEXTS : TEXTS) };
}

function comparison(context) {
  const { random } = context;
  const right = random.oneIn(2) ? field(context, NUMBER_PATHS) : random.below(5);
  return [field(context, NUMBER_PATHS), random.pick([' == ', ' != ', ' < ', ' <= ', ' > ', ' >= ']), right];
}

/** A condition is a list of references and the text between them. */
function condition(context) {
  const { random, features } = context;
  const lists = features.includes('list truth') ? ['tags'] : [];
  const truth = () => [field(context, [...FLAG_PATHS, ...TEXT_PATHS, 'count', ...lists])];
  if (!features.includes('operators')) return truth();
  const term = () => random.pick([truth, () => comparison(context), () => ['!', field(context, FLAG_PATHS)]])();
  return random.oneIn(3) ? [...term(), random.pick([' && ', ' || ']), ...term()] : term();
}

function attribute(context, name) {
  const { random, features } = context;
  if (features.includes('operators') && random.oneIn(4)) return { name, condition: condition(context) };
  const parts = random.list(1, 3, () => (random.oneIn(3) ? { kind: 'text', text: 'a-b' } : value(context)));
  if (features.includes('attribute blocks') && random.oneIn(3)) {
    parts.push({ kind: 'if', condition: condition(context), body: [value(context)] });
  }
  return { name, parts };
}

function element(context) {
  const { random } = context;
  const names = ['title', 'class', 'data-x'].filter(() => random.oneIn(3));
  const attributes = names.map((name) => attribute(context, name));
  return { kind: 'element', tag: random.pick(['div', 'span', 'section']), attributes, body: nodes(context) };
}

function otherwise(context) {
  return context.features.includes('else') && context.random.oneIn(2) ? nodes(context) : undefined;
}

function choice(context) {
  return { kind: 'if', condition: condition(context), body: nodes(context), otherwise: otherwise(context) };
}

function loop(context) {
  const scopes = context.features.includes('outer lists') ? context.scopes : context.scopes.slice(-1);
  if (scopes.every(({ holds }) => holds === 'text')) return value(context);
  const list = field({ ...context, scopes }, ['rows', 'rows', 'tags']);
  const scope = { name: `item${context.scopes.length}`, holds: list.path === 'rows' ? 'record' : 'text' };
  const body = nodes({ ...context, scopes: [...context.scopes, scope] });
  if (context.features.includes('index') && context.random.oneIn(2)) body.push({ kind: 'index' });
  return { kind: 'for', list, scope, body, otherwise: otherwise(context) };
}

/** Defines a new component in `context.components`, and uses it. */
function component(context) {
  const inputs = [
    { name: 'record', holds: 'record' },
    { name: 'label', holds: 'text' },
  ];
  const body = nodes({ ...context, scopes: [ROOT, ...inputs] });
  const tag = `x-part${context.components.length}`;
  context.components.push({ tag, body });
  const row = context.scopes.findLast((scope) => scope !== ROOT && scope.holds === 'record');
  const record = row ? { scope: row, path: '' } : { scope: ROOT, path: 'featured' };
  return { kind: 'component', tag, record, label: field(context, TEXT_PATHS), body: [value(context)] };
}

function nodes(context) {
  const { random, features, depth } = context;
  const makers = [text, text, value, value];
  if (features.includes('lines')) makers.push(text, text, text);
  if (depth > 0) makers.push(element, element, choice, choice, loop, loop);
  if (depth > 0 && features.includes('components')) makers.push(component);
  return random.list(1, 4, () => random.pick(makers)({ ...context, depth: depth - 1 }));
}

/**
 * A page and its components. The features are `operators`, `else`, `index`, `components`, `lines` (text with line
 * breaks), `attribute blocks`, `list truth` (a list as a condition) and `outer lists` (a loop over an outer scope's list).
 */
export function randomTemplate(random, features) {
  const context = { random, features, scopes: [ROOT], components: [], depth: 3 };
  const body = random.list(2, 3, () => nodes(context)).flat();
  return { body: [{ kind: 'element', tag: 'main', attributes: [], body }], components: context.components };
}
