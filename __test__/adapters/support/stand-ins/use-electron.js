// For `node --import`: makes `electron` resolve to its stand-in.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

export function resolve(specifier, context, next) {
  return next(specifier === 'electron' ? new URL('./electron.js', import.meta.url).href : specifier, context);
}

if (isMainThread) register(import.meta.url);
