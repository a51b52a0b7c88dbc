// The package's version, which is also that of the plugins that come with it.
import { createRequire } from 'node:module';

export const VERSION: string = createRequire(import.meta.url)('../package.json').version;
