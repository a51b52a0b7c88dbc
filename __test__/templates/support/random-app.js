// Random apps that use the whole language at once, as source text. random-values.js makes their state and helpers.

/** The members of every object in the state. */
export const NAMES = ['a', 'b', 'c', 'rows', 'item'];

const LITERALS = [
  '0',
  '1',
  '2',
  '-1',
  '1.5',
  '9007199254740993',
  "''",
  "'7'",
  "'tea'",
  "'<b>'",
  'true',
  'false',
  'null',
];
const OPERATORS = ['||', '&&', '==', '!=', '===', '!==', '<', '<=', '>', '>=', '-', '*', '/', '%'];
const BUILT_IN = ['upper', 'lower', 'titleCase', 'urlEncode', 'json'];
const FACTS = ['$index', '$first', '$last', '$key', '@../index'];

const deeper = (context) => ({ ...context, depth: context.depth - 1 });

function path({ random, variables }) {
  if (random.oneIn(12)) return random.pick(FACTS);
  const starts = [...NAMES, ...variables, ...variables, 'this', '../a', '@root.b', 'this.c', 'given', 'other'];
  return [random.pick(starts), ...random.list(0, 1, () => random.pick([...NAMES, 'length', '0']))].join('.');
}

function call(context) {
  const { random, helpers } = context;
  if (helpers.length === 0 || random.oneIn(4)) return `${random.pick(BUILT_IN)} ${operand(context)}`;
  const named = ['x', 'y'].filter(() => random.oneIn(5)).map((name) => `${name}=${operand(context)}`);
  return [random.pick(helpers), ...random.list(1, 2, () => operand(context)), ...named].join(' ');
}

function operand(context) {
  const { random, depth } = context;
  if (depth > 0 && random.oneIn(3)) return `(${expression(deeper(context))})`;
  return random.oneIn(4) ? random.pick(LITERALS) : path(context);
}

function expression(outer) {
  const context = { ...outer, depth: Math.min(outer.depth, 2) };
  const next = () => operand(context);
  return context.random.pick([
    () => path(context),
    () => path(context),
    () => call(context),
    () => call(context),
    () => `${next()} ${context.random.pick(OPERATORS)} ${next()}`,
    () => `${next()} ${context.random.pick(OPERATORS)} ${next()}`,
    () => `${path(context)} + ${path(context)}`,
    () => `${next()} ? ${next()} : ${next()}`,
    () => `(!${next()})`,
  ])();
}

const binding = (context) => `{{${expression(context)}}}`;

function list(context) {
  const { random, variables, helpers } = context;
  if (random.oneIn(30)) return `(${expression(context)})`;
  if (helpers.length > 0 && random.oneIn(6)) return `(pair ${operand(context)} ${operand(context)})`;
  return random.pick(['rows', 'rows', 'item.rows', '@root.rows', ...variables.map((name) => `${name}.rows`)]);
}

function attributeValue(context) {
  const part = () =>
    context.random.pick([
      () => context.random.pick(['x ', 'java', '&amp;']),
      () => binding(context),
      () => binding(context),
      () => `{{#if ${expression(context)}}}${binding(context)}{{else}}-{{/if}}`,
      () => `{{#each ${list(context)}}}{{${path(context)}}},{{/each}}`,
    ])();
  return context.random.list(1, 3, part).join('');
}

/** The attributes that an include or a component is given. */
function passed(context) {
  const { random } = context;
  const attribute = (name) =>
    random.pick([
      () => `${name}="${binding(context)}"`,
      () => `:${name}="${binding(context)}"`,
      () => `${name}="${attributeValue(context)}"`,
      () => `?${name}="${binding(context)}"`,
      () => `${name}='{"a": [1, 2.50], "rows": ["x", {"b": 2}]}'`,
      () => `{{#if ${expression(context)}}}${name}="${binding(context)}"{{/if}}`,
    ])();
  return ['given', 'other', 'a']
    .filter(() => random.oneIn(2))
    .map(attribute)
    .join(' ');
}

function otherwise(context) {
  return context.random.oneIn(2) ? `{{else}}${nodes(context)}` : '';
}

/** Adds a file, and gives its name. A component may call no helper, since a plugin would refuse that. */
function addFile(context, isComponent) {
  const name = `x-${isComponent ? 'tag' : 'part'}${context.names.length}`;
  context.names.push(name);
  const inside = { ...context, ...(isComponent && context.isForBrowser ? { helpers: [] } : {}) };
  const slot = context.random.oneIn(2) ? '<slot>none</slot>' : '';
  const again = isComponent
    ? `<${name} :item="{{kid}}" ${passed(inside)}>${binding(inside)}</${name}>`
    : `<include src="${name}.html" item="{{kid}}" ${passed(inside)}>${binding(inside)}<slot></slot></include>`;
  const recursion = context.random.oneIn(3) ? `<for each="kid in item.kids">${again}</for>` : '';
  context.files[`${name}.html`] = `[${nodes(inside)}${slot}${recursion}]`;
  return name;
}

const LEAVES = [
  () => 'text é ',
  binding,
  binding,
  (context) => `{{{${expression(context)}}}}`,
  (context) => `<a href="${attributeValue(context)}" ?hidden="${binding(context)}"></a>`,
  (context) => `<a href="${binding(context)}" onclick="go(${binding(context)}, '{{${path(context)}}}')"></a>`,
  (context) => `<script>go({{json ${operand(context)}}})</script>`,
];

const BLOCKS = [
  (context) => `{{#if ${expression(context)}}}${nodes(context)}${otherwise(context)}{{/if}}`,
  (context) =>
    `<if condition="${expression(context)}">${nodes(context)}</if><else if="${expression(context)}">${nodes(context)}</else>`,
  (context) => `{{#each ${list(context)}}}${nodes(context)}${otherwise(context)}{{/each}}`,
  (context) => {
    const name = `row${context.variables.length}`;
    const body = nodes({ ...context, variables: [...context.variables, name] });
    return `<for each="${name} in ${list(context)}">${body}</for>`;
  },
  (context) =>
    `{{#with ${context.random.pick(['item', operand(context)])}}}${nodes(context)}${otherwise(context)}{{/with}}`,
  (context) => `<include src="${addFile(context, false)}.html" ${passed(context)}>${nodes(context)}</include>`,
  (context) => `{{> ${addFile(context, false)} ${operand(context)} given=${operand(context)}}}`,
  (context) => {
    const tag = addFile(context, true);
    return `<${tag} ${passed(context)}>${nodes(context)}</${tag}>`;
  },
  (context) => {
    const fallback = context.random.oneIn(2) ? `<fallback>${binding(context)}</fallback>` : '';
    return `<boundary>${nodes(context)}${fallback}<catch>!${context.random.oneIn(3) ? binding(context) : ''}</catch></boundary>`;
  },
];

function nodes(context) {
  const { random, depth } = context;
  const node = () =>
    depth > 0 && random.oneIn(2) ? random.pick(BLOCKS)(deeper(context)) : random.pick(LEAVES)(context);
  return random.list(1, 3, node).join('\n');
}

/** The files of an app whose templates call `helpers`. One that `isForBrowser` can be rendered under a plugin. */
export function randomApp(random, helpers, isForBrowser) {
  const context = { random, helpers, isForBrowser, files: {}, names: [], variables: [], depth: 3 };
  return { 'index.html': `<body>${nodes(context)}${nodes(context)}</body>`, ...context.files };
}
