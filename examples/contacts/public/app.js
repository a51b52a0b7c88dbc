// All that the app adds in the browser. Without it, the same links and forms load whole pages.
import { Router, WebUIElement } from '/_webui/client.js';

class ContactsApp extends WebUIElement {
  search({ target: { value } }) {
    const query = value && `?q=${encodeURIComponent(value)}`;
    Router.navigate(location.pathname + query, { replace: true });
  }
}
ContactsApp.define('contacts-app');

addEventListener('webui:navigated', ({ detail }) => {
  document.title = `${detail.state.title} · Contacts`;
  document.querySelector('[aria-invalid="true"]')?.focus();
});

Router.start();
