// `@microsoft/fast-element` 2, with `@microsoft/fast-html`, hydrates our output.
import { describeHydration } from './support/fast-hydration.js';

describeHydration('fast-v2');
