// Stands in for `tslib`, which `@microsoft/fast-html` imports without depending on it. It decorates only fields.

export function __decorate(decorators, target, key) {
  for (const decorator of decorators.toReversed()) decorator?.(target, key);
}

export function __metadata() {}
