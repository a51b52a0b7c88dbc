//! The messages of Microsoft WebUI's `protocol.bin`, as far as a conversion needs them.

use std::collections::BTreeMap;

use prost::{Message, Oneof};

#[derive(Message)]
pub(super) struct Root {
    #[prost(btree_map = "string, message", tag = "1")]
    pub(super) lists: BTreeMap<String, List>,
    #[prost(string, repeated, tag = "2")]
    pub(super) tokens: Vec<String>,
    #[prost(btree_map = "string, message", tag = "3")]
    pub(super) components: BTreeMap<String, Component>,
    #[prost(int32, tag = "4")]
    pub(super) css: i32,
    #[prost(int32, tag = "5")]
    pub(super) dom: i32,
}

#[derive(Message, PartialEq)]
pub(super) struct List {
    #[prost(message, repeated, tag = "1")]
    pub(super) fragments: Vec<Fragment>,
}

#[derive(Message, PartialEq)]
pub(super) struct Component {
    #[prost(string, tag = "1")]
    pub(super) client_template: String,
    #[prost(string, tag = "2")]
    pub(super) css: String,
    #[prost(string, tag = "3")]
    pub(super) href: String,
}

#[derive(Message, PartialEq)]
pub(super) struct Fragment {
    #[prost(oneof = "Piece", tags = "1, 2, 3, 4, 5, 6, 8, 9")]
    pub(super) piece: Option<Piece>,
}

/// A plugin's own data, field 7, is skipped.
#[derive(Oneof, PartialEq)]
pub(super) enum Piece {
    #[prost(message, tag = "1")]
    Raw(Text),
    #[prost(message, tag = "2")]
    Component(Text),
    #[prost(message, tag = "3")]
    Loop(Loop),
    #[prost(message, tag = "4")]
    Signal(Signal),
    #[prost(message, tag = "5")]
    If(If),
    #[prost(message, tag = "6")]
    Attribute(Attribute),
    #[prost(message, tag = "8")]
    Route(Route),
    #[prost(message, tag = "9")]
    Outlet(()),
}

#[derive(Message, PartialEq)]
pub(super) struct Text {
    #[prost(string, tag = "1")]
    pub(super) text: String,
}

#[derive(Message, PartialEq)]
pub(super) struct Loop {
    #[prost(string, tag = "1")]
    pub(super) item: String,
    #[prost(string, tag = "2")]
    pub(super) collection: String,
    #[prost(string, tag = "3")]
    pub(super) list: String,
}

#[derive(Message, PartialEq)]
pub(super) struct Signal {
    #[prost(string, tag = "1")]
    pub(super) path: String,
    #[prost(bool, tag = "2")]
    pub(super) is_raw: bool,
}

#[derive(Message, PartialEq)]
pub(super) struct If {
    #[prost(message, optional, tag = "1")]
    pub(super) condition: Option<Condition>,
    #[prost(string, tag = "2")]
    pub(super) list: String,
}

#[derive(Message, PartialEq)]
pub(super) struct Attribute {
    #[prost(string, tag = "1")]
    pub(super) name: String,
    #[prost(string, tag = "2")]
    pub(super) value: String,
    /// The list that is its value, if that mixes text and signals.
    #[prost(string, tag = "3")]
    pub(super) list: String,
    #[prost(bool, tag = "7")]
    pub(super) is_literal: bool,
    #[prost(message, optional, tag = "8")]
    pub(super) condition: Option<Condition>,
}

#[derive(Message, PartialEq)]
pub(super) struct Route {
    #[prost(string, tag = "1")]
    pub(super) path: String,
    #[prost(string, tag = "2")]
    pub(super) component: String,
    #[prost(bool, tag = "3")]
    pub(super) exact: bool,
    #[prost(message, repeated, tag = "4")]
    pub(super) children: Vec<Route>,
    #[prost(string, tag = "5")]
    pub(super) query: String,
    #[prost(bool, tag = "6")]
    pub(super) keep_alive: bool,
    #[prost(string, repeated, tag = "7")]
    pub(super) cache_tags: Vec<String>,
    #[prost(string, repeated, tag = "8")]
    pub(super) invalidates: Vec<String>,
    #[prost(string, tag = "9")]
    pub(super) pending: String,
    #[prost(string, tag = "10")]
    pub(super) error: String,
}

#[derive(Message, PartialEq)]
pub(super) struct Condition {
    #[prost(oneof = "Test", tags = "1, 2, 3, 4")]
    pub(super) test: Option<Test>,
}

#[derive(Oneof, PartialEq)]
pub(super) enum Test {
    #[prost(message, tag = "1")]
    Comparison(Comparison),
    #[prost(message, tag = "2")]
    Not(Box<Compound>),
    #[prost(message, tag = "3")]
    Compound(Box<Compound>),
    #[prost(message, tag = "4")]
    Path(Text),
}

#[derive(Message, PartialEq)]
pub(super) struct Comparison {
    #[prost(string, tag = "1")]
    pub(super) left: String,
    #[prost(int32, tag = "2")]
    pub(super) operator: i32,
    #[prost(string, tag = "3")]
    pub(super) right: String,
}

/// A negation has only the left side.
#[derive(Message, PartialEq)]
pub(super) struct Compound {
    #[prost(message, optional, tag = "1")]
    pub(super) left: Option<Condition>,
    #[prost(int32, tag = "2")]
    pub(super) operator: i32,
    #[prost(message, optional, tag = "3")]
    pub(super) right: Option<Condition>,
}
