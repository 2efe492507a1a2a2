//! Constructors, fields and exceptions. Types that look the same at run time share one layout, so
//! only exceptions differ from one copy of a functor to the next.

use super::*;
use nanoc_languages::datatype::{Exceptional, Received};
use nanoc_languages::explicit::{layout, transparency};
use nanoc_languages::ml::module_of;
use nanoc_languages::string::Text;
use nanoc_languages::variant::{ConstructorInfo, Constructors, Form, Variant};

/// The exceptions of the library compare as less than those of the program, as in OCaml.
const FIRST_OWN_NUMBER: i64 = 256;

/// The exceptions whose numbers are the same in every OCaml program: 0, -1, -2 and so on.
const NUMBERED: &str = "Stdlib.Exit Out_of_memory Sys_error Failure Invalid_argument End_of_file \
    Division_by_zero Not_found Match_failure Stack_overflow Sys_blocked_io Assert_failure \
    Undefined_recursive_module";

/// The start of the names of some exceptions. It depends only on where they are written: `File.M.E`,
/// `File.F(X).E` in a functor, and just `E` where no path leads to it.
#[derive(Clone, Copy)]
pub struct Path(usize);

#[derive(Clone, Default)]
pub struct Met {
    /// The first constructor or field of each layout that is in the output.
    laid_out: FxHashSet<Name>,
    /// Each with the one that it continues.
    paths: Vec<(Option<Path>, String)>,
    library_count: i64,
    own_count: i64,
}

impl Flattener<'_> {
    /// Later passes may use the predefined constructors, whether the program does or not.
    pub(super) fn predefined_constructors(&mut self) {
        for name in graph::predefined_constructors(self) {
            self.program.variable(name);
            let (spelling, flat) = (self.spelling(name), self.flat(Frame::TOP, name, None));
            Declarations::predefine(self, spelling, flat);
        }
    }

    /// The constructor that stands for one of a variant.
    pub(super) fn representative(&mut self, name: Name) -> Option<Name> {
        if self.namespace(name) != CONSTRUCTORS {
            return None;
        }
        let representative = Constructors::find(self, name)?.representative;
        let info = Constructors::get(self, representative);
        let family =
            info.family.clone().or_else(|| info.is_hashed.then(|| [representative].into()))?;
        self.lay_out(&family);
        Some(representative)
    }

    /// The field that stands for another.
    pub(super) fn field(&mut self, name: Name) -> Name {
        use nanoc_languages::record::Fields;
        let representative = Fields::get(self, name).representative;
        let all = &Fields::get(self, representative).all;
        if !self.known.constructors.laid_out.contains(&all[0].0) {
            self.lay_out(&all.iter().map(|it| it.0).collect::<Vec<_>>());
        }
        representative
    }

    fn lay_out(&mut self, members: &[Name]) {
        if !self.known.constructors.laid_out.insert(members[0]) {
            return;
        }
        let origin = self.origin;
        self.origin = self.name_span(members[0]);
        for item in [layout(self, members[0]), transparency(self, members[0])].into_iter().flatten()
        {
            self.known.output.push(Sink::LAYOUTS, item);
        }
        self.origin = origin;
        // A session still types its phrases by these names.
        if !is_interactive(self) {
            self.bound.extend(members);
            members.iter().for_each(|&name| self.spell_as_word(name));
        }
    }

    fn spell_as_word(&mut self, constructor: Name) {
        match self.text(constructor) {
            "[]" => self.respelt.push((constructor, "Nil")),
            "::" => self.respelt.push((constructor, "Cons")),
            _ => {}
        }
    }

    pub(super) fn declare_exception(&mut self, constructor: Node, place: Place) {
        let Variant { name: written, arguments } = self.read(constructor);
        let text = self.exception_name(place.path, self.text(written));
        let (shown, origin) = (Text::of(text.as_bytes()).literal, self.origin);
        let is_transparent = Constructors::find(self, written).is_some_and(|it| it.is_transparent);
        let name = self.bind_flat(place.frame, written);
        self.origin = origin;
        let (form, number) = if place.is_once {
            let value = self.next_number(&text, place);
            (Form::Numbered(value), integer(self, value))
        } else {
            let literal = self.add(Text { literal: shown });
            let value = call(self, "__new_exception", &[literal]);
            let number = self.fresh("identity");
            self.emit_value(place.sink, number, value);
            (Form::Fresh(number), variable(self, number))
        };
        let info = Constructors::declare(self, name, arguments.len(), form);
        (info.shown, info.original, info.is_transparent) = (Some(shown), written, is_transparent);
        let item = self.add(Exceptional { name, arity: arguments.len() as i64, number, shown });
        self.emit_exception(place.sink, name, item);
    }

    fn emit_exception(&mut self, sink: Sink, name: Name, item: Node) {
        for item in [item].into_iter().chain(transparency(self, name)) {
            self.known.output.push(sink, item);
        }
    }

    fn next_number(&mut self, text: &str, place: Place) -> i64 {
        let met = &mut self.known.constructors;
        if place.is_on_demand && place.frame == Frame::TOP {
            if let Some(position) = NUMBERED.split(' ').position(|it| it == text) {
                return -(position as i64);
            } else if met.library_count + 1 < FIRST_OWN_NUMBER {
                met.library_count += 1;
                return met.library_count;
            }
        }
        met.own_count += 1;
        FIRST_OWN_NUMBER + met.own_count - 1
    }

    /// An exception like `model`, whose identity is in a variable.
    pub(super) fn receive_exception(&mut self, model: Name, identity: Name, sink: Sink) -> Name {
        let ConstructorInfo { arity, is_transparent, .. } = *Constructors::get(self, model);
        let name = self.fresh_like(model);
        let info = Constructors::declare(self, name, arity, Form::Fresh(identity));
        (info.shown_by, info.is_transparent) = (Some(identity), is_transparent);
        let (arity, number, shown) = (arity as i64, identity, identity);
        let item = self.add(Received { name, arity, number, shown });
        self.emit_exception(sink, name, item);
        name
    }

    pub(super) fn path(&mut self, outer: Option<Path>, text: String) -> Path {
        let paths = &mut self.known.constructors.paths;
        paths.push((outer, text));
        Path(paths.len() - 1)
    }

    pub(super) fn path_to_member(&mut self, outer: Path, text: &str) -> Path {
        match self.known.constructors.paths[outer.0].1.is_empty() {
            true => self.path(None, text.to_owned()),
            false => self.path(Some(outer), format!(".{text}")),
        }
    }

    /// That of an item of the whole program. What has no place is the module of one of several files.
    pub(super) fn file_path(&mut self, item: Node) -> Option<Path> {
        let file = self.sources().position(self.span(item)).map(|it| module_of(it.file));
        Some(self.path(None, file.filter(|it| !it.starts_with('<')).unwrap_or_default()))
    }

    fn exception_name(&self, path: Option<Path>, text: &str) -> String {
        let paths = &self.known.constructors.paths;
        let steps = std::iter::successors(path, |it| paths[it.0].0);
        let mut parts: Vec<&str> = steps.map(|it| paths[it.0].1.as_str()).collect();
        parts.reverse();
        match parts.concat() {
            prefix if prefix.is_empty() => text.to_owned(),
            prefix => format!("{prefix}.{text}"),
        }
    }
}
