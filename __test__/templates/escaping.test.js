// What each place in a page does to a value, and the places where a binding is refused.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildSync } from '@webui/node';
import { attributeOf } from './support/parsed.js';
import { assertRefused, inFolder, page } from './support/rendering.js';

const SCRIPT_URL = 'javascript:go()';

/** The value that a browser reads from `<tag name="value">`. */
function written(tag, name, value, state) {
  return attributeOf(page(`<${tag} ${name}="${value}">`, state), name.toLowerCase());
}

test('text and attributes escape & < > " and \', and nothing else', () => {
  const html = page('{{a}}', { a: '&<>"\' /=`é' });
  assert.match(html, /^&amp;&lt;&gt;&quot;&#(39|x27); \/=`é$/);
  assert.equal(page('<p title="{{a}}">', { a: '&<>"\' /=`é' }), `<p title="${html}">`);
});

test('every URL attribute is checked, in any letter case', () => {
  for (const name of ['href', 'src', 'action', 'formaction', 'poster', 'data', 'xlink:href', 'HREF']) {
    assert.equal(written('a', name, '{{url}}', { url: SCRIPT_URL }), 'about:invalid', name);
  }
  assert.equal(written('a', 'title', '{{url}}', { url: SCRIPT_URL }), SCRIPT_URL);
});

test('the check is on the finished value, however it was put together', () => {
  const state = { url: SCRIPT_URL, rest: 'script:go()', name: 'vbscript', parts: ['java', 'script:go()'] };
  for (const value of [
    'java{{rest}}',
    '&#106;ava{{rest}}',
    '{{name}}:go()',
    '{{name}}&colon;go()',
    ' {{gone}}{{url}}',
    '{{#if gone}}/{{/if}}{{url}}',
    '{{#each parts}}{{this}}{{/each}}',
    '{{lower url}}',
  ]) {
    assert.equal(written('a', 'href', value, state), 'about:invalid', value);
  }
});

test('a URL is checked between blocks, and on a component', () => {
  const state = { url: SCRIPT_URL };
  assert.equal(attributeOf(page('<a {{#if url}}href="{{url}}"{{/if}}>', state), 'href'), 'about:invalid');
  const files = { 'index.html': '<x-link href="{{url}}"></x-link>', 'x-link.html': '' };
  assert.equal(attributeOf(page(files, state), 'href'), 'about:invalid');
});

test('a data URL passes only for media, on img, audio, video and source', () => {
  const media = { img: 'image/png', audio: 'audio/ogg', video: 'video/mp4', source: 'video/webm' };
  for (const [tag, type] of Object.entries(media)) {
    const url = `data:${type};base64,AAAA`;
    assert.equal(written(tag, 'src', '{{url}}', { url }), url);
    assert.equal(written(tag, 'src', '{{url}}', { url: 'data:text/html,x' }), 'about:invalid');
    assert.equal(written('embed', 'src', '{{url}}', { url }), 'about:invalid');
  }
});

test('in a string in code, all but ASCII letters, digits, _, - and . become \\u escapes', () => {
  const code = written('p', 'onclick', "go('{{a}}')", { a: 'aZ09_-. é😀\\' });
  assert.equal(code, "go('aZ09_-.\\u0020\\u00e9\\ud83d\\ude00\\u005c')");
});

test('outside a string in code, a value is JSON, with or without json', () => {
  const state = { o: { a: [1, 'x'] } };
  assert.equal(written('p', 'onclick', 'go({{o}}, {{json o}})', state), 'go({"a":[1,"x"]}, {"a":[1,"x"]})');
});

test('an escaped quote does not end a string in code', () => {
  assert.equal(written('p', 'onclick', "go('it\\'s {{a}}', {{a}})", { a: '!' }), "go('it\\'s \\u0021', \"!\")");
});

test('the attributes of events, HTMX, Alpine and Vue are code', () => {
  const htmx = ['hx-on:click', 'hx-on-click', 'hx-vals', 'hx-vars', 'hx-headers'];
  const names = ['onclick', 'ONLOAD', 'onanything', 'x-init', 'v-if', '@click', ':class'];
  for (const name of [...names, ...htmx, ...htmx.map((bare) => `data-${bare}`)]) {
    assert.equal(written('p', name, "go('{{a}}')", { a: '!' }), "go('\\u0021')", name);
  }
});

test('on, once, one, only, online and other HTMX attributes are not code', () => {
  for (const name of ['on', 'once', 'one', 'only', 'online', 'hx-get', 'data-x']) {
    assert.equal(written('p', name, '{{a}}', { a: 'a b' }), 'a b', name);
  }
});

test('hx-vals stays valid JSON that holds the same text', () => {
  const a = '"}, \\ \n';
  const html = page('<p hx-vals=\'{"quoted": "{{a}}", "bare": {{a}} }\'>', { a });
  assert.deepEqual(JSON.parse(attributeOf(html, 'hx-vals')), { quoted: a, bare: a });
});

test('in a script, json escapes <, U+2028 and U+2029, and triple braces escape nothing', () => {
  const html = page('<script>{{json a}};{{{b}}}</script>', { a: '<>&\u2028\u2029', b: 'x<"y"' });
  assert.equal(html, '<script>"\\u003c>&\\u2028\\u2029";x<"y"</script>');
});

test('other braces in a script stay, with a warning if they look like a binding', () => {
  const warningsOf = (source) => inFolder({ 'index.html': source }, (appDir) => buildSync({ appDir }).warnings);
  const warnings = warningsOf('<script>\nconst name = "{{user.name}}";</script>');
  assert.deepEqual(
    warnings.map(({ file, line }) => [file, line]),
    [['index.html', 2]],
  );
  assert.match(warnings[0].help, /json/);
  assert.deepEqual(warningsOf('<script>if (a) {{ go(1); }}</script>'), []);
});

test('in a style, only a binding in a comment is one', () => {
  const source = '<style>p{color:{{a}}} /* note {{a}} */</style>';
  assert.equal(page(source, { a: 'red' }), source);
});

test('a value in a style cannot end its declaration, open a string or open a comment', () => {
  for (const a of ['<', '>', '{', '}', ';', '\\', '"', "'", '\n', '\r', '\f', '/*']) {
    const css = page('<style>/*{{a}}*/</style>', { a }).slice('<style>'.length, -'</style>'.length);
    assert.match(css, /^\/?(\\[0-9a-f]{1,6} ?)+\*?$/i, JSON.stringify(a));
  }
});

test('a binding is refused where no escaping would make it safe', () => {
  assertRefused('unsafe-binding', [
    '<h{{level}}>x',
    '<p>x</{{tag}}>',
    '<p data-{{name}}="x">',
    '<p hx-trigger="click[{{a}}]">',
    '<svg><a><set attributeName="href" to="{{a}}"/></a></svg>',
    '<svg><a><animate from="{{a}}" attributeName="xlink:href"/></a></svg>',
    '<svg><a><animate attributeName="href" values="/a;{{a}}"/></a></svg>',
    '<a href=" JavaScript:{{a}}">',
    '<a href="java&#115;cript:{{a}}">',
    '<p onclick="go(\'{{json a}}\')">',
    '<script>go(`{{json a}}`)</script>',
    '<p :innerHTML="{{a}}">',
    '<p :outerhtml="{{a}}">',
  ]);
});

test('an SVG animation of anything but a link takes bindings', () => {
  assert.equal(attributeOf(page('<svg><animate attributeName="x" to="{{n}}"/></svg>', { n: 5 }), 'to'), '5');
});

test('triple braces are the way out, for trusted values', () => {
  const state = { code: 'go(1)', html: '<b>x</b>' };
  assert.equal(written('p', 'onclick', '{{{code}}}', state), 'go(1)');
  assert.equal(written('iframe', 'srcdoc', '{{{html}}}', state), '<b>x</b>');
  assert.equal(written('a', 'href', 'javascript:{{{code}}}', state), 'javascript:go(1)');
});

test('a script or style that an include, a slot or a component puts in SVG keeps its value', () => {
  const markup = '<script>go({{json a}})</script><style>a{b:/*{{a}}*/}</style>';
  const apps = [
    { 'index.html': '<svg>{{> part}}</svg>', 'part.html': markup },
    { 'index.html': `<include src="part.html">${markup}</include>`, 'part.html': '<svg><slot></slot></svg>' },
    { 'index.html': '<svg><x-part /></svg>', 'x-part.html': markup },
    { 'index.html': '<template><svg>{{> part}}</svg></template>', 'part.html': markup },
  ];
  for (const files of apps) {
    const html = page(files, { a: '&#34' }, { dom: 'light' });
    assert.ok(html.includes(String.raw`<script>go("\u0026#34")</script><style>a{b:\26 #34}</style>`), html);
  }
  assert.match(
    page(`<template><svg>${markup}</svg></template>`, { a: '&#34' }),
    /go\(&quot;&amp;#34&quot;\).*b:&amp;#34/,
  );
});
