// Random state in the shape that random-template.js reads.

const WORDS = ['lamp', 'R&D', '<b>', '"q"', "it's", 'a/b', 'x = y', '&amp;', '{{count}}', 'café', '東京', '😀', '`'];
const AWKWARD_WORDS = [...WORDS, '\ud83d', '\ude00', '\u2028', '\0', '\\', '\r\n', 'a'.repeat(70), 'é'.repeat(33)];
const AWKWARD_VALUES = [null, undefined, '', '7', '-1.5', 0, -0, 1e21, 1e-7, 2 ** 53, 0.1 + 0.2, false, [], {}];

const phrase = (random, words) => random.list(0, 3, () => random.pick(words)).join(' ');

/** What may replace a scalar, from the kind that every engine treats alike to the kind that only we define. */
const VARIETIES = {
  typed: (_random, value) => value,
  nullable: (random, value) => (random.oneIn(5) ? null : value),
  anything(random, value) {
    if (random.oneIn(4)) return random.pick(AWKWARD_VALUES);
    if (random.oneIn(4)) return phrase(random, AWKWARD_WORDS);
    return random.oneIn(12) ? { b: [value, null], a: phrase(random, AWKWARD_WORDS), 2: 1.5 } : value;
  },
};

function record(random, variety, depth) {
  const vary = (value) => VARIETIES[variety](random, value);
  const text = () => vary(phrase(random, WORDS));
  const number = () => vary(random.below(5));
  const flag = () => vary(random.oneIn(2));
  return {
    title: text(),
    note: text(),
    count: number(),
    price: vary(random.below(40) / 4),
    active: flag(),
    hidden: flag(),
    owner: { name: text(), age: number() },
    tags: random.list(0, 3, () => random.pick(WORDS)),
    rows: depth > 0 ? random.list(0, 3, () => record(random, variety, depth - 1)) : [],
  };
}

/** A record whose `rows` hold more records. `variety` is `typed`, `nullable` or `anything`. */
export function randomState(random, variety) {
  return { ...record(random, variety, 2), featured: record(random, variety, 1) };
}
