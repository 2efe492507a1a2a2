//! Each item of the public API of a release is still there, with the same path and the same type.
//!
//! It takes some minutes, so it is run by hand:
//! `NANOC_RELEASE=05523e1 cargo test --test programs compatibility`. The APIs are read from the JSON
//! of rustdoc, as cargo-semver-checks reads them.

use crate::tools::succeed;
use libtest_mimic::{Failed, Trial};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

/// The crate `nanoc` exports all of the first two.
const CRATES: [&str; 4] = ["nanoc-core", "nanoc-languages", "nanoc-syntax", "nanoc"];

/// For each path, what its users rely on.
type Api = BTreeMap<String, String>;

pub fn trials() -> Vec<Trial> {
    let trial = |commit: String| Trial::test("compatibility", move || keeps_api_of(&commit));
    std::env::var("NANOC_RELEASE").map(trial).into_iter().collect()
}

fn keeps_api_of(commit: &str) -> Result<(), Failed> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compatibility");
    let (released, archive) = (scratch.join(commit), scratch.join("release.tar"));
    std::fs::create_dir_all(&released)?;
    succeed(Command::new("git").args(["archive", commit, "-o"]).arg(&archive))?;
    succeed(Command::new("tar").arg("-xf").arg(&archive).current_dir(&released))?;
    let (old, new) = (api(&released, &scratch)?, api(Path::new("."), &scratch)?);
    let difference = |(path, was): (&String, &String)| match new.get(path) {
        None => Some(format!("{path} is gone\n")),
        Some(is) => (is != was).then(|| format!("{path} was\n  {was}\nand is\n  {is}\n")),
    };
    let differences: String = old.iter().filter_map(difference).collect();
    println!("{} items of {commit} were compared", old.len());
    if differences.is_empty() && !old.is_empty() { Ok(()) } else { Err(differences.into()) }
}

fn api(workspace: &Path, scratch: &Path) -> Result<Api, Failed> {
    // In one folder, cargo would take the crates of one version for those of the other.
    let own = if workspace.starts_with(scratch) { "target-released" } else { "target-current" };
    let (target, mut api) = (scratch.join(own), Api::new());
    let mut cargo = Command::new("cargo");
    cargo.args(["doc", "--no-deps", "--lib"]).args(CRATES.iter().flat_map(|it| ["-p", it]));
    cargo
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Zunstable-options --output-format json");
    succeed(cargo.env("CARGO_TARGET_DIR", &target).current_dir(workspace))?;
    for name in CRATES.map(|it| it.replace('-', "_")) {
        let json: Value =
            serde_json::from_slice(&std::fs::read(target.join(format!("doc/{name}.json")))?)?;
        Reader { index: &json["index"], api: &mut api }.item(&name, &json["root"]);
    }
    Ok(api)
}

struct Reader<'a> {
    index: &'a Value,
    api: &'a mut Api,
}

fn elements(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl<'a> Reader<'a> {
    fn find(&self, id: &Value) -> &'a Value {
        &self.index[id.to_string()]
    }

    fn members(&mut self, path: &str, ids: &Value) {
        for id in elements(ids) {
            let member = self.find(id);
            let (import, own) = (&member["inner"]["use"], member["name"].as_str());
            if import["is_glob"] == true {
                self.members(path, &self.find(&import["id"])["inner"]["module"]["items"]);
            } else if let Some(name) = import["name"].as_str() {
                self.item(&format!("{path}::{name}"), &import["id"]);
            } else if let Some(name) = own {
                self.item(&format!("{path}::{name}"), id);
            }
        }
    }

    fn item(&mut self, path: &str, id: &Value) {
        let item = self.find(id);
        let Some((kind, inner)) = item["inner"].as_object().and_then(|it| it.iter().next()) else {
            self.api.insert(path.to_owned(), "from another crate".to_owned());
            return;
        };
        let fields = &inner["kind"]["plain"];
        let parts = [&inner["items"], &inner["variants"], &fields["fields"]];
        parts.into_iter().for_each(|ids| self.members(path, ids));
        elements(&inner["impls"]).for_each(|id| self.implementation(path, id));
        let is_open = item["attrs"].to_string().contains("non_exhaustive")
            || fields["has_stripped_fields"] == true;
        let relied_on = match kind.as_str() {
            "struct" | "enum" if is_open => "open".to_owned(),
            "struct" | "enum" => format!("{} parts", parts.into_iter().flat_map(elements).count()),
            "function" => {
                let inputs: Vec<String> =
                    elements(&inner["sig"]["inputs"]).map(|it| shown(&it[1])).collect();
                format!("({}) -> {}", inputs.join(", "), shown(&inner["sig"]["output"]))
            }
            "static" | "constant" | "assoc_const" | "type_alias" => shown(&inner["type"]),
            "struct_field" => shown(inner),
            _ => String::new(),
        };
        self.api.insert(format!("{kind} {path}"), relied_on);
    }

    fn implementation(&mut self, path: &str, id: &Value) {
        let inner = &self.find(id)["inner"]["impl"];
        if inner["trait"].is_null() {
            self.members(path, &inner["items"]);
        } else if inner["blanket_impl"].is_null() && inner["is_negative"] == false {
            self.api.insert(format!("impl {} for {path}", shown(&inner["trait"])), String::new());
        }
    }
}

/// A type without what differs between two builds, or says only how it was written.
fn shown(json: &Value) -> String {
    let entry = |(key, value): (&String, &Value)| match (key.as_str(), value) {
        ("id" | "lifetime", _) | (_, Value::Null | Value::Bool(false)) => String::new(),
        ("path", Value::String(path)) => path.rsplit("::").next().unwrap_or_default().to_owned(),
        (_, Value::Bool(true)) => key.clone(),
        _ => shown(value),
    };
    let parts: Vec<String> = match json {
        Value::Object(entries) => entries.iter().map(entry).collect(),
        Value::Array(all) => all.iter().map(shown).collect(),
        other => return other.as_str().unwrap_or_default().to_owned(),
    };
    parts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ")
}
