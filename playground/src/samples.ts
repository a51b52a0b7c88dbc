// The projects in the menu.
import { ENTRY, type Project, STATE } from './project.js';

function sample(body: string, others: Record<string, string>, state: object, requestPath = '/'): Project {
  const page = `<!DOCTYPE html>\n<include src="theme.html" />\n\n${body}\n`;
  const files = { [ENTRY]: page, ...others, 'theme.html': THEME, [STATE]: `${JSON.stringify(state, null, 2)}\n` };
  return { files, requestPath };
}

const THEME = `<style>
  :root { color-scheme: light dark; }
  body {
    margin: 0;
    padding: clamp(16px, 5vw, 40px);
    background: light-dark(#fff, #17161f);
    font: 15px/1.5 Inter, system-ui, sans-serif;
  }
  h1 { margin: 0; letter-spacing: -0.03em; }
  h1 + p { margin: 0 0 24px; opacity: 0.65; }
  .grid {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(max(140px, 34%), 1fr));
    gap: 16px;
  }
  table { width: 100%; border-collapse: collapse; }
  td, th { padding: 10px 0; border-bottom: 1px solid #8884; text-align: left; }
</style>
`;

/** What the playground opens with. */
export const firstSample = sample(
  `<h1>{{shop}}</h1>
<p>{{teas.length}} teas, picked for {{user.name}}</p>

<div class="grid">
  <for each="tea in teas">
    <!-- A file with a hyphen in its name is a component -->
    <tea-card :tea="{{tea}}">
      <if condition="tea.stock == 0">Sold out</if>
      <else>{{tea.stock}} tins left</else>
    </tea-card>
  </for>
</div>`,
  {
    'tea-card.html': `<div class="leaf" style="--hue: {{tea.hue}}"></div>
<h2>{{tea.name}} <span>€{{tea.price}}</span></h2>
<p>{{tea.origin}} · <slot></slot></p>
`,
    'tea-card.css': `:host {
  overflow: hidden;
  border: 1px solid #8883;
  border-radius: 14px;
}
.leaf {
  height: clamp(56px, 20vh, 140px);
  background: linear-gradient(135deg,
    oklch(86% 0.09 var(--hue)),
    oklch(66% 0.13 calc(var(--hue) + 35)));
}
h2 {
  display: flex;
  justify-content: space-between;
  margin: 12px 14px 0;
  font-size: 16px;
}
span { font-weight: 400; }
p { margin: 0 14px 14px; font-size: 13px; opacity: 0.65; }
`,
  },
  {
    shop: 'Leaf & Kettle',
    user: { name: 'Ada' },
    teas: [
      { name: 'Sencha', origin: 'Japan', price: 12, stock: 8, hue: 125 },
      { name: 'Assam', origin: 'India', price: 9, stock: 21, hue: 40 },
      { name: 'Hibiscus', origin: 'Egypt', price: 7, stock: 0, hue: 335 },
      { name: 'Blue pea', origin: 'Thailand', price: 14, stock: 3, hue: 245 },
    ],
  },
);

/** By their names in the menu. */
export const samples: Record<string, Project> = {
  Components: firstSample,

  Handlebars: sample(
    `<h1>Invoice {{number}}</h1>
<p>{{#if paid}}Paid, thank you{{else}}Due on {{due}}{{/if}}</p>

<table>
  <tr><th>#</th><th>Item</th><th>Amount</th></tr>
  {{#each lines}}
    <tr>
      <td>{{@index + 1}}</td>
      <td>{{count}} × {{name}}</td>
      <td>€{{count * price}}</td>
    </tr>
  {{/each}}
</table>`,
    {},
    {
      number: 1042,
      paid: false,
      due: '1 March',
      lines: [
        { name: 'Sencha', count: 2, price: 12 },
        { name: 'Iron teapot', count: 1, price: 48 },
      ],
    },
  ),

  Routes: sample(
    `<!-- Change the request path, above the preview -->
<route path="/" component="app-shell">
  <route path="" component="home-page" exact />
  <route path="users/:id" component="user-page" query="tab" exact />
</route>`,
    {
      'app-shell.html': '<h1>{{site}}</h1>\n<outlet />\n',
      'home-page.html': '<p>Welcome home. Now try <code>/users/7</code>.</p>\n',
      'user-page.html': '<h2>User {{id}}</h2>\n<if condition="tab"><p>You are on the {{tab}} tab.</p></if>\n',
    },
    { site: 'Tea club' },
    '/users/7?tab=orders',
  ),

  Escaping: sample(
    `<h1>Escaping</h1>
<p>Each binding is escaped for the place where it stands.</p>

<table>
  <tr><th>As text</th><td>{{comment}}</td></tr>
  <tr><th>Trusted</th><td>{{{comment}}}</td></tr>
  <tr><th>A script's URL</th><td><a href="{{link}}">See the HTML tab</a></td></tr>
</table>

<script>const comment = {{json comment}};</script>`,
    {},
    { comment: 'Tea is <em>the best</em>', link: 'javascript:alert(1)' },
  ),
};
