// Compiles generated JavaScript, where the runtime allows that.

let isAllowed = true;

/** Whether generating code may work. It is true until the runtime has refused once. */
export const mayGenerate = (): boolean => isAllowed;

/** Runs `body` with the members of `scope` as its variables. Gives `undefined` if the runtime forbids that. */
export function generate<Result>(body: string, scope: Record<string, unknown>): Result | undefined {
  if (!isAllowed) return undefined;
  try {
    return new Function(...Object.keys(scope), body)(...Object.values(scope));
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    isAllowed = false;
    return undefined;
  }
}
