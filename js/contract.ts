// Makes the type checker fail when `index.d.ts` and the implementation disagree. Nothing imports this.
import type * as declaredCompat from '../compat.js';
import type * as declared from '../index.js';
import type * as implementedCompat from './compat.js';
import type * as implemented from './index.js';

type Declared = typeof declared;
type Implemented = typeof implemented;
type Extends<Narrow extends Wide, Wide> = Narrow;

/** A private constructor is never assignable, so a class is compared by its members. */
type Statics<Class> = Omit<Class, 'prototype'>;
type Names<Instance> = keyof Instance & string;

/** Each pair holds only if the first type fits the second. */
export type Contract = [
  Extends<typeof implementedCompat, typeof declaredCompat>,
  Extends<keyof typeof implementedCompat, keyof typeof declaredCompat>,
  Extends<keyof Implemented, keyof Declared>,
  Extends<Omit<Implemented, 'Protocol'>, Omit<Declared, 'Protocol'>>,
  Extends<Statics<Implemented['Protocol']>, Statics<Declared['Protocol']>>,
  Extends<Names<Statics<Implemented['Protocol']>>, Names<Statics<Declared['Protocol']>>>,
  Extends<implemented.Protocol, declared.Protocol>,
  Extends<Names<implemented.Protocol>, Names<declared.Protocol>>,
  Extends<Names<implemented.WebUIError>, Names<declared.WebUIError>>,
];
