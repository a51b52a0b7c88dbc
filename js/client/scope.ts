// Finds names and evaluates expressions. Client templates carry paths, not candidates, so this repeats the rules of
// `resolve/` in the core. Both sides run `__test__/conformance/cases/lookup.json`.
import { type Expression, keyOf, Origin, type Path, type Template, type TemplateView } from './template.js';
import { field, functions, isTruthy, plain, readNumber } from './values.js';

/** What fills a template's slots, and where it was written. */
export interface Children {
  view: TemplateView;
  scope: Scope;
}

/** What a component gets from the template that uses it. */
export interface Caller {
  passed: Map<string, unknown>;
  children?: Children;
}

/** A component, as the template that uses it sees it. */
export interface Used {
  receive(values: Map<string, unknown>, writeAttributes: () => void): void;
  refresh(changes: ReadonlySet<string>): void;
}

/** The component that a scope belongs to. */
export interface Owner {
  readonly host: HTMLElement;
  readonly template: Template;
  /** What it has been given, by attribute key. */
  readonly given: Map<string, unknown>;
  /** The elements that `w-ref` names. */
  readonly refs: Record<string, Element>;
  /** Whether some condition or loop of its DOM is no plain range of nodes. */
  isTangled?: boolean;
  /** Its own value of a name, or else the page's. */
  read(name: string): unknown;
  /** Adopts a component that its template uses. */
  adopt(host: HTMLElement, caller: Caller): Used | undefined;
}

/** The names at one place in a template. A loop changes its rows' scopes in place. */
export interface Scope {
  owner: Owner;
  outer?: Scope;
  /** The item of a loop, or the value of a `with`, and what it is called. */
  value?: unknown;
  name?: string | null;
  isContext?: boolean;
  /** The index of a loop's item, whether it is the first and the last, and its key. */
  facts?: unknown[];
  keyName?: string | null;
  /** The attributes of an include. */
  attributes?: () => Map<string, unknown>;
  /** Null where the slots were filled by a caller that the browser does not know. */
  children?: Children | null;
}

/** The state of the page. The router replaces it. */
export const page: { state: unknown } = { state: {} };

function findFact(path: Path, start: Scope): unknown {
  let { up } = path;
  for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
    if (scope.facts && up-- === 0) return scope.facts[path.from - Origin.Index];
  }
  return undefined;
}

/** The value of a path's first name, or of `this` if it has none. */
function findHead({ from, names: [name], up: steps }: Path, start: Scope): unknown {
  const isOwn = from === Origin.This;
  let up = steps;
  for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
    if (name !== undefined && up === 0) {
      if (!isOwn && name === scope.name) return scope.value;
      if (!isOwn && name === scope.keyName) return scope.facts?.at(-1);
      const attributes = scope.attributes?.();
      if (attributes?.has(keyOf(name))) return attributes.get(keyOf(name));
    }
    if (!scope.isContext || up-- > 0) continue;
    up = 0;
    if (name === undefined) return scope.value;
    const found = field(scope.value, name);
    if (isOwn || (!scope.name && found !== undefined)) return found;
  }
  if (name === undefined) return page.state;
  return up === 0 ? start.owner.read(name) : field(page.state, name);
}

function follow(path: Path, scope: Scope): unknown {
  const { from, names } = path;
  if (from >= Origin.Index) return names.reduce(field, findFact(path, scope));
  if (from === Origin.Root) return names.reduce(field, page.state);
  if (names[0] === 'dataset' && names.length > 1) {
    const data = findHead({ ...path, names: [`data-${names[1]}`] }, scope);
    if (data !== undefined) return names.slice(2).reduce(field, data);
  }
  return names.slice(1).reduce(field, findHead(path, scope));
}

/** The value of an expression. */
export function evaluate(expression: Expression, scope: Scope): unknown {
  if ('is' in expression) return expression.is;
  if ('number' in expression) return readNumber(expression.number);
  if ('names' in expression) return follow(expression, scope);
  const [operator, ...operands] = expression;
  const operand = (index: number) => evaluate(operands[index] as Expression, scope);
  const first = operand(0);
  if (operator === '!') return !isTruthy(first);
  if (operator === '?') return operand(isTruthy(first) ? 1 : 2);
  if (operator === '||') return isTruthy(first) ? first : operand(1);
  if (operator === '&&') return isTruthy(first) ? operand(1) : first;
  return functions[operator]?.(plain(first), operands.length > 1 ? plain(operand(1)) : undefined);
}
