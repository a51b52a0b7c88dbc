// A program: answers one request from a watched folder, and then has nothing left to do.
import { respond } from '@webui/node/fetch';

const response = await respond(new Request('http://localhost/'), { appDir: process.argv[2], watch: true });
console.log(await response.text());
