// Writes a tree from random-template.js as template files, in any spelling of the directives.

const dotted = (...names) => names.filter(Boolean).join('.');
const byName = ({ scope, path }) => dotted(scope.name, path);
const elseElement = (otherwise) => (otherwise === undefined ? '' : `<else>${otherwise}</else>`);

/** `<if>` and `<for>`. */
export const webuiSpelling = {
  path: byName,
  binding: (expression) => `{{${expression}}}`,
  index: '$index',
  if: (test, body, otherwise) => `<if condition="${test}">${body}</if>${elseElement(otherwise)}`,
  for: (name, list, body, otherwise) => `<for each="${name} in ${list}">${body}</for>${elseElement(otherwise)}`,
};

/** `<f-when>` and `<f-repeat>`. */
export const fastSpelling = {
  ...webuiSpelling,
  if: (test, body, otherwise) => `<f-when value="{{${test}}}">${body}</f-when>${elseElement(otherwise)}`,
  for(name, list, body, otherwise) {
    return `<f-repeat value="{{${name} in ${list}}}">${body}</f-repeat>${elseElement(otherwise)}`;
  },
};

/** Reaches an item by `this` and `../`, where the other spellings use its name. */
function byPosition({ scope, path }, loops) {
  const steps = loops.length - 1 - loops.indexOf(scope);
  return '../'.repeat(steps) + (path || 'this');
}

/** `{{#if}}` and `{{#each}}`, with `as |name|` if `named`. `trim` gives `~` or nothing for each side of a tag. */
export function blockSpelling({ named, trim = () => '' }) {
  const tag = (inside) => `{{${trim()}${inside}${trim()}}}`;
  const block = (name, head, body, otherwise) => {
    const rest = otherwise === undefined ? '' : tag('else') + otherwise;
    return tag(`#${name} ${head}`) + body + rest + tag(`/${name}`);
  };
  return {
    path: named ? ({ scope, path }) => dotted(scope.name || '@root', path) : byPosition,
    binding: tag,
    index: '@index',
    if: (test, body, otherwise) => block('if', test, body, otherwise),
    for: (name, list, body, otherwise) => block('each', named ? `${list} as |${name}|` : list, body, otherwise),
  };
}

function write(nodes, spelling, loops) {
  const path = (reference) => spelling.path(reference, loops);
  const expression = (parts) => parts.map((part) => (part.scope ? path(part) : part)).join('');
  const inside = (children) => children && write(children, spelling, loops);
  const attribute = ({ name, condition, parts }) => {
    return condition ? ` ?${name}="{{${expression(condition)}}}"` : ` ${name}="${inside(parts)}"`;
  };
  const writers = {
    text: ({ text }) => text,
    value: ({ reference }) => spelling.binding(path(reference)),
    index: () => spelling.binding(spelling.index),
    element: ({ tag, attributes, body }) => `<${tag}${attributes.map(attribute).join('')}>${inside(body)}</${tag}>`,
    if: ({ condition, body, otherwise }) => spelling.if(expression(condition), inside(body), inside(otherwise)),
    for({ scope, list, body, otherwise }) {
      return spelling.for(scope.name, path(list), write(body, spelling, [...loops, scope]), inside(otherwise));
    },
    component({ tag, record, label, body }) {
      return `<${tag} :record="{{${path(record)}}}" label="{{${path(label)}}}">${inside(body)}</${tag}>`;
    },
  };
  return nodes.map((node) => writers[node.kind](node)).join('');
}

/** The template as a map of file names to text. */
export function filesOf({ body, components }, spelling) {
  const files = { 'index.html': write(body, spelling, []) };
  for (const component of components) files[`${component.tag}.html`] = write(component.body, spelling, []);
  return files;
}
