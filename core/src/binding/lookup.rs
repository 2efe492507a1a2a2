//! Follows a name, and its path if it has one, to what it means.

use super::{Identifier, Namesakes, Namespace, Path, Resolver};
use crate::{Diagnostic, Name, Severity, Symbol, deep, did_you_mean};

impl Resolver<'_> {
    /// The variable in scope that is spelt like `name`. [`Resolver::find`] also finds the members
    /// of modules that nothing has used yet.
    pub fn lookup(&self, name: Name) -> Option<Name> {
        self.peek(self.spelling(name))
    }

    fn peek(&self, spelling: Symbol) -> Option<Name> {
        if let Some(bound) = self.scope.get(None, spelling) {
            return Some(bound);
        }
        let (module, member) = match Identifier::of(spelling).path {
            Path::Member { module, member } => (Some(deep(|| self.peek(module))?), member),
            Path::Plain => (None, spelling),
        };
        let listed = || self.scope.directory.as_ref()?.peek(self, module, member);
        self.scope.get(module, member).or_else(listed)
    }

    /// What a spelling means here.
    pub fn find(&mut self, spelling: Symbol) -> Option<Name> {
        if let Some(bound) = self.scope.get(None, spelling) {
            return Some(bound);
        }
        let (module, member) = self.place_of(spelling)?;
        let listed =
            || self.scope.directory.as_ref()?.find(self.program, module, member).first().copied();
        self.scope.get(module, member).or_else(listed)
    }

    /// All that a spelling could mean here, for a construct that chooses by types.
    pub fn namesakes(&mut self, spelling: Symbol) -> Namesakes {
        let Some((module, member)) = self.place_of(spelling) else { return Namesakes::default() };
        let directory = self.scope.directory.clone();
        let mut listed = || {
            let names = directory.as_ref().map(|it| it.find(self.program, module, member));
            Namesakes::of(names.unwrap_or_default())
        };
        match module {
            None => self.scope.namesakes(member, listed),
            Some(_) => listed(),
        }
    }

    /// The module to look in, if any, and what to look for there.
    fn place_of(&mut self, spelling: Symbol) -> Option<(Option<Name>, Symbol)> {
        match Identifier::of(spelling).path {
            Path::Member { module, member } => Some((Some(deep(|| self.find(module))?), member)),
            Path::Plain => Some((None, spelling)),
        }
    }

    /// Says that a name is not in scope.
    pub fn report_unbound(&mut self, name: Name) {
        if self.has_room_for(Severity::Error) {
            let error = self.unbound(name);
            self.report(error);
        }
    }

    /// The error for a name that is not in scope.
    pub fn unbound(&mut self, name: Name) -> Diagnostic {
        let spelling = self.spelling(name);
        let error = self.explain(spelling).at(self.name_span(name));
        match self.written_in().syntax() {
            Ok(syntax) => error.maybe_help(crate::syntax::provider(syntax, [spelling.as_str()])),
            Err(_) => error,
        }
    }

    /// Names the first part of a path that is missing, and what could stand in its place.
    fn explain(&mut self, spelling: Symbol) -> Diagnostic {
        let Identifier { namespace, text, path } = Identifier::of(spelling);
        let directory = self.scope.directory.clone();
        let (module, prefix) = match path {
            Path::Plain => (None, String::new()),
            Path::Member { module, .. } => {
                let Some(found) = self.find(module) else { return deep(|| self.explain(module)) };
                let written = Identifier::of(module).text;
                if let Some(why) = directory.as_ref().and_then(|it| it.obstacle(self, found)) {
                    return Diagnostic::error(format!("`{written}` {why}"));
                }
                (Some(found), format!("{written}."))
            }
        };
        let error = Diagnostic::error(format!("unbound {namespace} `{text}`"));
        let is_unfinished = self.unfinished.iter().any(|&it| self.spelling(it) == spelling);
        if is_unfinished && namespace == Namespace::VARIABLE {
            return error
                .help(format!("if `{text}` is meant to be recursive, define it with `let rec`"));
        }
        let in_scope: Vec<Name> = self.scope.all().map(|it| it.1).collect();
        let last = Identifier::last(spelling);
        if let Some(refusal) =
            directory.as_ref().and_then(|it| it.refusal(self, module, &in_scope, last))
        {
            return refusal;
        }
        let mut known = self.scope.spellings(module);
        known.extend(directory.iter().flat_map(|it| it.spellings(self, module)));
        let alike = known.into_iter().map(Identifier::of).filter(|it| it.namespace == namespace);
        let candidates: Vec<String> = alike.map(|it| format!("{prefix}{}", it.text)).collect();
        error.maybe_help(did_you_mean(text, candidates.iter().map(String::as_str)))
    }
}
