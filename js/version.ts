// A constant, since a bundled copy of this package has no package.json to read.

/** The version of this package, which its addon must share. */
export const VERSION = '0.1.0';
