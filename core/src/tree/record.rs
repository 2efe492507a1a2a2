//! The form of a tree in RON. The nodes are a flat list, children first, so depth is no obstacle.

use super::Node;
use ron::value::RawValue;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const FORMAT: &str = "nanoc-tree";

/// Raised whenever a dump changes in a way that a reader must know about.
pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dump {
    pub format: String,
    pub version: u32,
    pub language: String,
    /// The path and the text of each layer file that was loaded.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<(String, String)>,
    /// Whether each use of a variable has the name of its binder, rather than only its spelling.
    pub resolved: bool,
    pub sources: Vec<Source>,
    /// The spelling and the span of each.
    pub names: Vec<(String, u32, u32)>,
    pub root: Node,
    pub nodes: Vec<Record>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: String,
    pub start: u32,
    pub library: bool,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Record {
    pub id: Node,
    pub class: String,
    pub span: (u32, u32),
    pub fields: BTreeMap<String, Value>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub extensions: BTreeMap<String, Box<RawValue>>,
}

#[derive(Serialize, Deserialize)]
pub enum Value {
    Node(Node),
    Name(usize),
    Integer(i64),
    Boolean(bool),
    Text(String),
    List(Vec<Value>),
}
