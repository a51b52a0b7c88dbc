// npx electron examples/servers/electron.js
import { webui } from '@webui/node/electron';
import { app, BrowserWindow, protocol } from 'electron';
import { stateFor, views } from './trails.js';

// Before the app is ready, so that links resolve and `fetch` works in the scheme.
protocol.registerSchemesAsPrivileged([
  { scheme: 'webui', privileges: { standard: true, secure: true, supportFetchAPI: true } },
]);

app.whenReady().then(() => {
  const state = (_request, match) => stateFor('Electron', match?.params.id);
  protocol.handle('webui', webui({ appDir: views, watch: true, state }));
  new BrowserWindow({ width: 1100, height: 800 }).loadURL('webui://app/');
});
