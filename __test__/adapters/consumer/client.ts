// Uses the browser runtime as a TypeScript project would. It is compiled, and never run.
import { Router, type RouterOptions, WebUIElement } from '@webui/node/client';

class TodoApp extends WebUIElement {
  items: string[] = [];
  field?: HTMLInputElement;

  override connectedCallback(): void {
    super.connectedCallback();
    this.field?.focus();
  }

  add(text: string): void {
    this.items.push(text);
    this.update();
  }
}
TodoApp.define('todo-app');

const options: RouterOptions = { loaders: { 'todo-app': async () => TodoApp }, base: '/shop', render: 'server' };
Router.start(options);
await Router.navigate(new URL('/users/1', location.href), { replace: true });
await Router.ensureLoaded('help-dialog', 'todo-app');
Router.invalidate('user:1');
addEventListener('webui:navigated', ({ detail }) => detail.url.pathname + detail.chain[0]?.component);
// @ts-expect-error: no such place
Router.start({ render: 'edge' });
