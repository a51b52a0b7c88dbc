// Stands in for Fresh, which is not on npm, with what its manual says of `App`.

export class App {
  #middlewares = [];

  use(middleware) {
    this.#middlewares.push(middleware);
    return this;
  }

  get(path, handle) {
    return this.use((ctx) => (ctx.url.pathname === path ? handle(ctx) : ctx.next()));
  }

  handler() {
    return (req) => {
      const queue = [...this.#middlewares, () => new Response('Not Found', { status: 404 })];
      const next = async () => queue.shift()(ctx);
      const ctx = { req, url: new URL(req.url), config: { basePath: '' }, state: {}, next };
      return next();
    };
  }
}
