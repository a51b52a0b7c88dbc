// Builds the C library, as target/release/libwebui_ffi.so or the platform's equivalent.
//
//   npm run build:ffi               the library
//   npm run build:ffi -- --header   only its header, which is committed
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bindgen } from './bindgen.js';
import { root, run } from './command.js';

const { values } = parseArgs({ options: { header: { type: 'boolean' } } });
if (values.header) {
  const { succeeded, stdout } = bindgen(['header', 'crates/webui-ffi']);
  if (!succeeded) process.exit(1);
  writeFileSync(join(root, 'crates/webui-ffi/include/webui_ffi.h'), stdout);
} else {
  // Naming the addon too gives the dependencies its features, so that they are compiled once for both.
  const { succeeded } = run('cargo', ['build', '--release', '--package=webui-ffi', '--package=webui-node']);
  if (!succeeded) process.exit(1);
}
