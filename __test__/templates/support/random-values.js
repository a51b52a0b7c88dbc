// State and helpers for the apps of random-app.js. Each state is a function, since a cursor can be read only once.

const SCALARS = [
  ...[undefined, null, true, false, 0, 1, 2, -3, 1.5, 2 ** 31, 1e21],
  ...[
    '',
    '7',
    '1.5',
    '+2',
    '1e3',
    'tea',
    'Iced_tea',
    '<a href="x">&\'',
    'script:go()',
    'é東😀\ud800',
    '9007199254740993',
  ],
];
const UNUSUAL = [Number.NaN, -0, Infinity, 0n, 7n, 2n ** 70n, () => 'called', Symbol('s'), 'long '.repeat(7000)];

/** What the state's code throws. A test compares these by their message. */
export class Failure extends Error {}

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** The state has members that no template reads, and nothing else would handle their rejections. */
function handled(promise) {
  promise.catch(() => {});
  return promise;
}

function scalar(random, kind) {
  if (kind === 'json' || !random.oneIn(5)) {
    const value = random.pick(SCALARS);
    return () => value;
  }
  const value = random.pick(UNUSUAL);
  const plain = random.pick(SCALARS);
  return random.pick([() => value, () => value, () => new Date(0), () => ({ toJSON: () => plain })]);
}

/** Each way to hold rows can be passed over more than once. */
function rows(random, kind, depth) {
  const makers = random.list(0, 3, () => (random.oneIn(4) ? scalar(random, kind) : record(random, kind, depth - 1)));
  const made = () => makers.map((make) => make());
  const forms = [made, made, made, () => ({ ...made() })];
  if (kind !== 'json') {
    forms.push(
      () => new Set(made()),
      () => new Map(made().entries()),
      () => ({ [Symbol.iterator]: () => made().values() }),
    );
  }
  if (kind === 'async' && random.oneIn(3)) {
    const fails = random.oneIn(8);
    return () => ({
      async *[Symbol.asyncIterator]() {
        yield* made();
        if (fails) throw new Failure('the cursor');
      },
    });
  }
  return random.pick(forms);
}

/** Defines one member, which may be a promise, or fail. */
function member(random, kind, name, make) {
  const message = `${name} ${random.below(1000)}`;
  const fail = () => {
    throw new Failure(message);
  };
  if (kind !== 'json' && random.oneIn(40)) return () => ({ get: fail });
  if (kind !== 'async' || !random.oneIn(4)) return () => ({ value: make() });
  const produce = random.oneIn(12) ? fail : make;
  return random.pick([
    () => ({ value: handled(turn().then(produce)) }),
    () => ({ value: handled(Promise.resolve().then(produce)) }),
    // biome-ignore lint/suspicious/noThenProperty: it stands for a query builder
    () => ({ value: { then: (fulfil, reject) => turn().then(produce).then(fulfil, reject) } }),
  ]);
}

function record(random, kind, depth) {
  const makers = { a: scalar(random, kind), b: scalar(random, kind), c: scalar(random, kind) };
  for (const name of Object.keys(makers).filter(() => random.oneIn(5))) delete makers[name];
  if (depth > 0) {
    const kids = random.list(0, 2, () => record(random, kind, depth - 1));
    makers.rows = rows(random, kind, depth);
    makers.item = record(random, kind, depth - 1);
    makers.kids = () => kids.map((make) => make());
  }
  const members = Object.entries(makers).map(([name, make]) => [name, member(random, kind, name, make)]);
  return () => {
    const object = {};
    for (const [name, describe] of members) Object.defineProperty(object, name, { enumerable: true, ...describe() });
    return object;
  };
}

/** A function that makes the same state each time. `kind` is `json`, `sync` or `async`. */
export function stateMaker(random, kind) {
  return record(random, kind, 2);
}

const shown = (value) => (typeof value === 'object' && value !== null ? 'object' : `${typeof value} ${String(value)}`);

/** Helpers that note each call in the `calls` of the render's context. Only `async` ones may wait. */
export function helpersFor(kind) {
  const helpers = {
    same: (value) => value,
    show: (...values) => values.map(shown).join().slice(0, 60),
    wrap: (a, b) => ({ a: typeof a === 'object' ? 'object' : a, b: b?.x }),
    pair: (first, second) => [first, second].map((value) => (value?.[Symbol.asyncIterator] ? 'cursor' : value)),
    check(value) {
      if (value === 'tea') throw new Failure('the helper');
      return shown(value).length % 2;
    },
  };
  if (kind === 'async') helpers.late = (value) => turn().then(() => helpers.check(value) && shown(value).slice(0, 20));
  const noting = ([name, helper]) => [
    name,
    function (...values) {
      this.calls.push(`${name} ${values.map(shown).join().slice(0, 80)}`);
      return helper(...values);
    },
  ];
  return Object.fromEntries(Object.entries(helpers).map(noting));
}
