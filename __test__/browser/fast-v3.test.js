// `@microsoft/fast-element` 3 hydrates our output.
import { describeHydration } from './support/fast-hydration.js';

describeHydration('fast-v3');
