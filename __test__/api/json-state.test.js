// State given as JSON text, which means what JSON.parse makes of it.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { describe, test } from 'node:test';
import { compile, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { list, listOf } from '../support/pages.js';

describe('JSON text gives the same page as the object parsed from it', () => {
  const entries = '<for each="v in a">{{$key}}={{v}};</for>';
  const cases = {
    'with a repeated key': ['{{a.b}}|{{a.c}}', '{"a":{"b":1,"c":2},"a":{"b":3}}'],
    'with a repeated key in a loop': [entries, '{"a":{"x":1,"y":2,"x":3}}'],
    'with keys that are integers': [`${entries}{{a}}`, '{"a":{"b":1,"10":2,"2":3,"01":4}}'],
    'with escapes in keys and strings': ['{{é}}', String.raw`{"\u00e9":"\ud83d\ude00 \" \\ \/ \n \u0000"}`],
    'with lone surrogates': ['{{a}} {{a.length}} {{b}}', String.raw`{"a":"\ud83dx\ude00","b":["\ud83d"]}`],
    'with numbers in any spelling': [`${entries}{{a}}`, '{"a":[1.0,1E3,-0,-0.0,1e-400,1e400,2.2250738585072011e-308]}'],
    'with a key called __proto__': ['{{__proto__.a}}|{{a}}', '{"__proto__":{"a":1}}'],
    'with whitespace, in a value written whole': ['{{a}}', ' {\n"a" :\t{ "b" : [ 1 , "\\u0041" ] }\r\n} '],
    'nested 200 levels deep': ['{{a}}', `{"a":${'['.repeat(200)}${']'.repeat(200)}}`],
  };
  for (const [name, [template, json]] of Object.entries(cases)) {
    test(name, () => {
      const protocol = compile(template);
      const expected = renderSync(protocol, JSON.parse(json));
      assert.equal(renderSync(protocol, json), expected);
      assert.equal(renderSync(protocol, Buffer.from(json)), expected);
    });
  }
});

describe('JSON state', () => {
  test('keeps big integers exact', () => {
    const rows = ['9007199254740993', '-9223372036854775809', '123456789012345678901234567890123456789012345'];
    assert.equal(renderSync(list, `{"rows":[${rows}]}`), listOf(rows));
  });

  test('may be a view into a larger array', () => {
    const bytes = new TextEncoder().encode('xx{"rows":[1]}yy').subarray(2, -2);
    assert.equal(renderSync(list, bytes), listOf([1]));
  });

  test('is invalid-state when broken, even in a part that the template skips', () => {
    const broken = ['', '{', '{"rows":[1,]}', '{"rows":[]} x', "{'rows':[]}", '{"other":[1 2]}', '{"other":"\\x"}'];
    for (const json of broken) assert.throws(() => renderSync(list, json), coded('invalid-state'), json);
  });

  test('is invalid-state when its bytes are not UTF-8', () => {
    assert.throws(() => renderSync(list, Buffer.from('{"rows":["caf\xe9"]}', 'latin1')), coded('invalid-state'));
  });
});
