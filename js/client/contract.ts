// Makes the type checker fail when `client.d.ts` and the implementation disagree. Nothing imports this.
import type * as declared from '../../client.js';
import type * as implemented from './index.js';

type Extends<Narrow extends Wide, Wide> = Narrow;

/** Each pair holds only if the first type fits the second. */
export type Contract = [
  Extends<typeof implemented, typeof declared>,
  Extends<keyof typeof implemented, keyof typeof declared>,
  Extends<keyof typeof implemented.Router, keyof typeof declared.Router>,
  Extends<keyof implemented.WebUIElement, keyof declared.WebUIElement>,
];
