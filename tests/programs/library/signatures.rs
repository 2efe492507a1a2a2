//! The library's interfaces against OCaml's: each must fit the other.

use super::ocamlc;
use crate::tools::succeed;
use libtest_mimic::Failed;
use nanoc::framework::support::inventory;
use nanoc::languages::module::elaboration::{LibraryModule, Role};
use std::fs;

/// The modules whose signatures are checked. A functor is applied to a module of [`KEYS`].
const MODULES: &str = "Stdlib LargeFile Array Array.Floatarray Bool Buffer Bytes Char Either Float \
    Float.Array Fun Gc Hashtbl Hashtbl.Make(Key) Hashtbl.MakeSeeded(Seeded) Int Int32 Int64 Lazy \
    List Map Map.Make(Key) Option Printexc Printf Queue Random Random.State Result Scanf \
    Scanf.Scanning Seq Set Set.Make(Key) Stack String Sys Uchar \
    ArrayLabels Atomic Bigarray Bigarray.Genarray Bigarray.Array0 Bigarray.Array1 Bigarray.Array2 \
    Bigarray.Array3 BytesLabels Callback Complex Digest Float.ArrayLabels ListLabels \
    MoreLabels.Hashtbl MoreLabels.Hashtbl.Make(Key) MoreLabels.Hashtbl.MakeSeeded(Seeded) \
    MoreLabels.Map MoreLabels.Map.Make(Key) MoreLabels.Set MoreLabels.Set.Make(Key) Oo \
    StringLabels Unit Marshal Nativeint Obj Obj.Closure Obj.Extension_constructor Obj.Ephemeron \
    Ephemeron Ephemeron.K1 Ephemeron.K2 Ephemeron.Kn Ephemeron.K1.Make(Key) Printexc.Slot Weak \
    Weak.Make(Key) Unix Unix.LargeFile UnixLabels UnixLabels.LargeFile Arg Filename Format Genlex \
    Lexing Parsing Str Stream";

const KEYS: &str = "module Key = struct type t = K let compare = compare let equal = ( = ) \
    let hash (_ : t) = 0 end\nmodule Seeded = struct include Key let hash (_ : int) = hash end\n";

/// What OCaml has and the library does not, by reason. A final `*` stands for any ending.
pub const LEFT_OUT: [(&str, &str); 7] = [
    ("Forms that the compiler expands", "Stdlib.__*"),
    ("How OCaml finds methods", "Oo.new_method Oo.public_method_label"),
    ("Pointers into a block", "Obj.add_offset"),
    ("Files that are mapped", "Unix.map_file"),
    (
        "Sockets",
        "Unix.inet* Unix.string_of_inet_addr Unix.is_inet6_addr Unix.sock* Unix.domain_of_sockaddr \
        Unix.accept Unix.bind Unix.connect Unix.listen Unix.shutdown* Unix.getsock* Unix.setsock* \
        Unix.getpeername Unix.msg_flag Unix.recv* Unix.send* Unix.open_connection \
        Unix.establish_server",
    ),
    (
        "Name resolution",
        "Unix.host_entry Unix.protocol_entry Unix.service_entry Unix.gethostby* Unix.getproto* \
        Unix.getserv* Unix.addr_info Unix.getaddrinfo* Unix.name_info Unix.getnameinfo*",
    ),
    ("Terminals", "Unix.terminal_io Unix.tc* Unix.setattr_when Unix.flush_queue Unix.flow_action"),
];

/// The public modules with the texts of their interfaces, `Stdlib` first.
pub fn interfaces() -> Vec<(&'static str, &'static str)> {
    let public = inventory::iter::<LibraryModule>.into_iter().filter(|it| it.role == Role::Public);
    let mut all: Vec<_> = public.filter_map(|it| Some((it.name, it.interface?.1))).collect();
    all.sort_by_key(|&(name, _)| (name != "Stdlib", name));
    all
}

/// The items of a signature as `ocamlc -i` prints it, each on one line.
pub fn items(signature: &str) -> Vec<String> {
    let joined = signature.replace("\n ", " ").replace("\nand ", " and ").replace("\n}", " }");
    joined.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The name that a value, a type or an exception declares.
pub fn declared(item: &str) -> &str {
    let head = item.split(" : ").next().unwrap_or(item);
    match head.split_once(' ') {
        Some(("type", _)) => head.split(" = ").next().and_then(|it| it.rsplit(' ').next()).unwrap(),
        Some((_, rest)) => rest.split(" of ").next().unwrap(),
        None => head,
    }
}

/// An item of OCaml's as Mini-Caml can state it, unless it is a module, which has its own check.
fn specification(item: &str) -> Option<String> {
    let is_module = item.starts_with("module ") && !item.starts_with("module type ");
    if is_module || item.contains(" += ") {
        return None;
    }
    let mut item = item.to_owned();
    if let Some(rest) = item.strip_prefix("external ") {
        item = format!("val {}", rest.rsplit_once(" = ")?.0);
    }
    let respelt = [
        ("(int32 [@unboxed])", "int32"),
        ("(int64 [@unboxed])", "int64"),
        ("(float [@unboxed])", "float"),
        ("(int [@untagged])", "int"),
        ("CamlinternalFormatBasics.", ""),
        ("CamlinternalLazy.t", "lazy_t"),
        (" = false | true", ""),
        (" = ..", ""),
        (" = ()", ""),
    ];
    let item = respelt.iter().fold(item, |item, (ocaml, own)| item.replace(ocaml, own));
    match item.strip_prefix("type ").and_then(|it| it.split_once(" = ")) {
        // The types of Stdlib are printed without a path, as if each stood for itself.
        Some((head, body)) if body.split(" = ").next() == Some(head) => {
            Some(format!("type nonrec {head} = {body}"))
        }
        // Mini-Caml has no paths such as `Set.Make(Key).t`.
        Some((head, body)) if body.ends_with(").t") => Some(format!("type {head}")),
        _ => Some(item),
    }
}

/// Each module fits OCaml's signature for it, less what is left out.
pub fn has_what_ocaml_has() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let mut unused: Vec<&str> = LEFT_OUT.iter().flat_map(|it| it.1.split(' ')).collect();
    let (patterns, mut problems) = (unused.clone(), String::new());
    for module in MODULES.split(' ') {
        let (prelude, path) = match module.contains('(') {
            true => (format!("{KEYS}module Made = {module}\n"), "Made"),
            false => (String::new(), module),
        };
        fs::write(folder.path().join("keys.ml"), &prelude)?;
        fs::write(folder.path().join("asked.ml"), format!("open Keys include {path}"))?;
        succeed(ocamlc(folder.path()).args(["-c", "keys.ml"]))?;
        let signature = succeed(ocamlc(folder.path()).args(["-i", "asked.ml"]))?;
        let is_wanted = |item: &String| {
            let name = format!("{module}.{}", declared(item)).replace("UnixLabels", "Unix");
            let covers =
                |it: &str| it.strip_suffix('*').map_or(name == it, |it| name.starts_with(it));
            unused.retain(|it| !covers(it));
            !patterns.iter().any(|it| covers(it))
        };
        let wanted = items(&signature.replace("Keys.", "")).into_iter().filter(is_wanted);
        let wanted: Vec<String> = wanted.filter_map(|it| specification(&it)).collect();
        let (outer, wanted) = (path.split('.').next().unwrap(), wanted.join("\n"));
        // Its `Map` would hide the one that the signature mentions.
        let outer = if outer == "MoreLabels" { "Stdlib" } else { outer };
        let source = format!(
            "{prelude}module Own = {path} open {outer}\nmodule Fit : sig\n{wanted}\nend = Own"
        );
        let done = nanoc::capture(&["check", "--lang", "ocaml"], &source);
        if done.status != 0 || wanted.is_empty() {
            problems += &format!("In {module}:\n{}", done.errors);
        }
    }
    problems.extend(unused.iter().map(|it| format!("OCaml has no `{it}` to leave out\n")));
    if problems.is_empty() { Ok(()) } else { Err(problems.into()) }
}

/// OCaml's own module fits each interface, so no value is new or more general than it is there.
pub fn has_no_more_than_ocaml() -> Result<(), Failed> {
    let (folder, mut source) = (tempfile::tempdir()?, String::new());
    // There, formats as trees have a type of their own.
    for (module, interface) in
        interfaces().into_iter().filter(|it| it.0 != "CamlinternalFormatBasics")
    {
        let interface = without_newer(interface);
        if interface.lines().any(|it| !it.is_empty() && !it.starts_with("(*")) {
            source += &format!("module _ : sig\n{interface}end = {module}\n");
        }
    }
    fs::write(folder.path().join("listed.ml"), source)?;
    succeed(ocamlc(folder.path()).args(["-c", "listed.ml"])).map(drop)
}

/// An interface without what follows the mark of newer versions in each signature.
fn without_newer(interface: &str) -> String {
    let (mut kept, mut marked_at) = (String::new(), None);
    for line in interface.lines().filter(|it| !it.is_empty()) {
        let indentation = line.len() - line.trim_start().len();
        marked_at = marked_at.filter(|&least| indentation >= least);
        if line.trim() == "(* Since OCaml 4.14 *)" {
            marked_at = marked_at.or(Some(indentation));
        } else if marked_at.is_none() {
            kept += &format!("{line}\n");
        }
    }
    kept
}
