// Renders a view to the HTML that the server would send, markers included. A component's own content is left out.
import { contentOf, scopesOf } from './directives.js';
import { decodeAttribute, escapeHtml, escapeValue, isAllowedUrl, REFUSED_URL, takesJson } from './escape.js';
import { evaluate, type Scope } from './scope.js';
import {
  type Attribute,
  type Condition,
  type Id,
  type Loop,
  Role,
  soleBinding,
  type TemplateView,
  type With,
} from './template.js';
import { isObject, isTruthy, plain } from './values.js';

/** HTML between the markers of a node. Those of a loop's item have the empty id. */
export function marked(id: Id | '', html: string): string {
  return id === null ? html : `<!--[${id}-->${html}<!--]-->`;
}

function attribute([, name, value, role, urlCheck]: Attribute, scope: Scope, isOnComponent: boolean): string {
  const sole = soleBinding(value);
  if (role > Role.Boolean) return '';
  if (!value || role === Role.Boolean) return !sole || isTruthy(evaluate(sole[2], scope)) ? ` ${name}` : '';
  if (isOnComponent && sole && !takesJson(sole[3]) && isObject(plain(evaluate(sole[2], scope)))) return '';
  const html = render(value, scope).replaceAll('"', '&quot;');
  return ` ${name}="${urlCheck && !isAllowedUrl(decodeAttribute(html), urlCheck) ? REFUSED_URL : html}"`;
}

function branching(node: Condition | With | Loop, scope: Scope, isOnComponent: boolean): string {
  const [kind, id, , body, otherwise] = node;
  const scopes = scopesOf(node, scope);
  const itemId = kind === 'for' && id !== null ? '' : null;
  const html = marked(id, scopes.map((inner) => marked(itemId, render(body, inner, isOnComponent))).join(''));
  return otherwise ? html + marked(id, scopes.length > 0 ? '' : render(otherwise, scope, isOnComponent)) : html;
}

const elementMarker = (id: Id) => (id === null ? '' : ` data-w="${id}"`);

/** The HTML of a view. `isOnComponent` says that it is the attributes of one, where objects are not written. */
export function render(view: TemplateView, scope: Scope, isOnComponent = false): string {
  const write = (node: TemplateView[number]): string => {
    if (typeof node === 'string') return node;
    switch (node[0]) {
      case 'value':
        return marked(node[1], escapeValue(evaluate(node[2], scope), node[3]));
      case 'attr':
        return attribute(node, scope, isOnComponent);
      case 'tag':
        return `<${node[2]}${render(node[3], scope)}${elementMarker(node[1])}${node[4]}${render(node[5] ?? [], scope)}`;
      case 'use': {
        // In the light DOM, the component itself puts its children in their places.
        const children = scope.owner.template.light ? '' : render(node[4], scope);
        return `<${node[2]}${render(node[3], scope, true)}${elementMarker(node[1])}>${children}</${node[2]}>`;
      }
      case 'fill':
        return render(node[2], scope);
      case 'include':
      case 'slot': {
        const content = contentOf(node, scope);
        if (content) return render(content.view, content.scope);
        return `<slot data-w-slot="${escapeHtml(`${node[1]}`)}">${render(node[2], scope)}</slot>`;
      }
      default:
        return branching(node, scope, isOnComponent);
    }
  };
  return view.map(write).join('');
}
