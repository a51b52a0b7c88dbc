// Switches for the tests, which check that no shortcut changes a page. The package does not export them.

/** A test sets these for the whole of a render. */
export const shortcuts = {
  /** Whether generated code runs the template's logic. Without it, the engine does, on a packed state. */
  tracer: true,
  /** Whether generated code packs the members of the state's objects. */
  packers: true,
  /** Whether a complete trace is written with no session. */
  wholePage: true,
  /** Whether the engine uses its fused instructions, flat loops and scouts. */
  engine: true,
};
