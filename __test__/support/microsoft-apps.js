// Apps as they are written for Microsoft WebUI, each with a state and the paths to visit.

const documentOf = (body, head = '') => `<!DOCTYPE html>
<html lang="{{language}}" dir="ltr">
<head>
  <meta charset="UTF-8">
  <title>{{title}}</title>${head}
</head>
<body>
  ${body}
  <script type="module" src="/index.js"></script>
</body>
</html>
`;

const todos = {
  files: {
    'index.html': documentOf('<todo-app title="{{title}}"></todo-app>'),
    'todo-app/todo-app.html': `<template shadowrootmode="open" @toggle-item="{onToggle(e)}">
  <!-- The list -->
  <h1>{{title}}</h1>
  <input class="add" placeholder="What's next?" @keydown="{onKey(e)}" f-ref="{input}" ?disabled="{{!open}}" />
  <for each="item in items">
    <todo-item id="{{item.id}}" label="{{item.title}}" state="{{item.state}}"></todo-item>
  </for>
  <if condition="items.length > 1 && open"><p class="count n-{{items.length}}">{{items.length}} left</p></if>
  <owner-card :owner="{{owner}}" size="small"><b slot="end">{{title}}</b></owner-card>
</template>`,
    'todo-app/todo-app.css': ':host { display: block; color: var(--text) }\nh1 { margin: 0 }\n',
    'todo-item/todo-item.html': `<button @click="{toggle()}" ?disabled="{{state == 'done'}}">
  <if condition="state == 'done'">&#10003;</if>
</button>
<span>{{label}}</span>`,
    'todo-item/todo-item.css': 'span { color: var(--muted, gray) }',
    'owner-card.html': '<p class="{{size}}">{{owner.name}}</p><slot name="end"></slot>',
  },
  state: {
    language: 'en',
    title: 'Tea & <cake>',
    open: true,
    owner: { name: 'Ada' },
    items: [
      { id: '1', title: 'Boil', state: 'done' },
      { id: '2', title: 'Pour', state: 'open' },
    ],
  },
};

const contacts = {
  files: {
    'index.html': documentOf(`<route path="/" component="app-shell">
    <route path="" component="home-page" exact />
    <route path="contacts" component="contact-list" keep-alive>
      <route path=":id" component="contact-page" exact query="tab,sort" cache-tags="contacts" pending="wait-note" />
      <route path="/contacts/add" name="add" component="contact-form" exact invalidates="contacts" error="wait-note" />
    </route>
    <route path="files/*rest" component="home-page" />
  </route>`),
    'app-shell.html': '<nav><a href="/contacts">{{title}}</a></nav>\n<main><outlet /></main>',
    'app-shell.css': 'nav { display: flex }',
    'home-page.html': '<h1>Welcome</h1>{{{banner}}}',
    'contact-list.html':
      '<ul><for each="c in contacts"><li><a href="/contacts/{{c.id}}">{{c.name}}</a></li></for></ul><outlet />',
    'contact-page.html': '<h2>{{contact.name}}</h2><p>{{id}} {{tab}}</p>',
    'contact-page.css': 'h2 { color: teal }',
    'contact-form.html': '<form><input name="name" required></form>',
    'wait-note.html': '<p>Wait</p>',
  },
  state: {
    language: 'en',
    title: 'Book',
    banner: '<hr>',
    contacts: [{ id: 7, name: 'Ada' }],
    contact: { name: 'Ada' },
  },
  paths: ['/', '/contacts', '/contacts/7?tab=notes', '/contacts/add', '/files/a/b', '/nowhere'],
};

const tree = {
  files: {
    'index.html': documentOf(`<ul><for each="node in nodes" template="branch">
    <li>{{node.name}}<ul><for each="node in node.children" template="branch" /></ul></li>
  </for></ul>`),
  },
  state: { title: 'Tree', nodes: [{ name: 'a', children: [{ name: 'b', children: [{ name: 'c', children: [] }] }] }] },
};

const report = {
  files: {
    'index.html': documentOf(
      `<table><tbody><for each="row in rows"><tr class="row {{row.kind}}"><td>{{row.name}}</td>
    <if condition="row.total >= 10 || row.kind != 'plain'"><td data-total="{{row.total}}">Big</td></if></tr></for></tbody></table>
  <img src="/img/{{logo}}.png" alt='A "logo"'><br/>
  <svg viewBox="0 0 9 9"><path d="M0 0"/></svg>
  <textarea>{{title}}</textarea>
  <pre>a  b</pre>
  <script>const config = { a: { b: 1 }}; if (1 < 2) go("{{title}}");</script>`,
      '\n  <style>:root { /*{{{tokens.light}}}*/ } body { color: var(--text) }</style>',
    ),
  },
  state: {
    title: 'Report',
    logo: 'tea',
    tokens: { light: '--text: black;' },
    rows: [
      { name: 'a', kind: 'plain', total: 3 },
      { name: 'b', kind: 'plain', total: 12 },
    ],
  },
};

export const microsoftApps = {
  'a list of components': todos,
  'nested routes': contacts,
  'a recursive loop': tree,
  'a report': report,
};
