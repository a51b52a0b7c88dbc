//! The state of each page as structs. Askama and minijinja share the templates in `templates/`.

#![allow(non_snake_case, reason = "the names are those of the templates")]

use askama::Template;
use serde::{Deserialize, Serialize};

macro_rules! data {
    ($($(#[$template:meta])* $name:ident { $($field:ident: $type:ty),* })*) => {$(
        #[derive(Serialize, Deserialize)]
        $(#[$template])*
        pub struct $name { $($field: $type),* }
    )*};
}

data! {
    #[derive(Template)] #[template(path = "hello.html")]
    Hello { title: String, user: User, unread: u32 }
    User { name: String }

    #[derive(Template)] #[template(path = "catalog.html")]
    Catalog { title: String, products: Vec<Product> }
    Product {
        id: u32, name: String, url: String, image: String, price: String, onSale: bool, inStock: bool,
        tags: Vec<String>, seller: Seller, description: String, createdAt: String
    }
    Seller { id: u32, name: String, country: String }

    #[derive(Template)] #[template(path = "article.html")]
    Article { title: String, comments: Vec<Comment> }
    Comment { author: String, text: String }

    #[derive(Template)] #[template(path = "tiles.html")]
    Tiles { title: String, tiles: Vec<Tile> }
    Tile { x: String, y: String }

    #[derive(Template)] #[template(path = "table.html")]
    Table { title: String, rows: Vec<Row> }
    Row { id: u32, name: String, email: String, city: String, orders: u32 }
}
