// The start of every tracer: the rules of `value/`, for the operands that pages usually have.
// Whatever these do not decide goes to the engine, through `run.evaluate`.
// biome-ignore-all lint/correctness/noUnusedVariables: the generated code that follows calls these

function isTruthy(value) {
  return typeof value === 'object' && value !== null ? !Array.isArray(value) || value.length >= 1 : !!value;
}

// The number that a value counts as, `NaN` if it counts as none, or `undefined` if only the engine can tell.
function toNumber(value) {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return typeof value === 'bigint' ? undefined : Number.NaN;
  if (/^-?\d{1,15}(?:\.\d+)?$/.test(value)) return Number(value);
  return /^[-+.\deE]+$/.test(value) ? undefined : Number.NaN;
}

// Applies `holds`, which is the comparison at `address`, to operands that are not two strings or two numbers.
function compare(run, address, holds, isOrder, givenLeft, givenRight) {
  const left = run.plain(address, givenLeft);
  const right = run.plain(address, givenRight);
  if (typeof left === 'string' && typeof right === 'string') return holds(left, right);
  const isNothing = (left ?? right ?? null) === null;
  if (!isOrder && (isNothing || (typeof left === 'boolean' && typeof right === 'boolean'))) {
    return holds(left ?? null, right ?? null);
  }
  const leftNumber = toNumber(left);
  const rightNumber = toNumber(right);
  if (leftNumber === undefined || rightNumber === undefined) return run.evaluate(address, left, right);
  return holds(leftNumber, rightNumber);
}

// The same for `===` and `!==`, under which operands of two types differ.
function compareStrictly(run, address, holds, givenLeft, givenRight) {
  const left = run.plain(address, givenLeft);
  const right = run.plain(address, givenRight);
  if (typeof left === 'bigint' || typeof right === 'bigint') return run.evaluate(address, left, right);
  return holds(typeof left === 'object' && left !== null ? Number.NaN : left, right);
}

// Applies `operate`, which is the arithmetic at `address`, to operands that are not two numbers.
function calculate(run, address, operate, givenLeft, givenRight) {
  const left = run.plain(address, givenLeft);
  const right = run.plain(address, givenRight);
  if (left === undefined || left === null || right === undefined || right === null) return undefined;
  const leftNumber = toNumber(left) ?? Number.NaN;
  const rightNumber = toNumber(right) ?? Number.NaN;
  if (Number.isNaN(leftNumber) || Number.isNaN(rightNumber)) return run.evaluate(address, left, right);
  return operate(leftNumber, rightNumber);
}
