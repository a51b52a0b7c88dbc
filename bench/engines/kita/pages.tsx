// Every page for Kita, by name.

import { Admin } from './admin.tsx';
import { Article, Catalog, Components, Hello, Table, Tiles } from './basic.tsx';
import { CartLine, Landing, Orders, Shop } from './site.tsx';

export default {
  shop: Shop,
  orders: Orders,
  landing: Landing,
  fragment: CartLine,
  admin: Admin,
  hello: Hello,
  catalog: Catalog,
  article: Article,
  tiles: Tiles,
  components: Components,
  table: Table,
};
