//! Declarations as messages show them.

use super::*;
use crate::pattern::Fields;
use crate::typed::Types;

/// A message shows at most this many constructors or fields.
const MOST_MEMBERS: usize = 12;

type Translation<'a> = &'a dyn Fn(&mut Checker, Node) -> Node;

impl Checker<'_> {
    /// The declaration of a value, a type or an exception, with its types translated.
    pub(crate) fn declaration_text(&mut self, name: Name, translate: Translation) -> String {
        match self.namespace(name) {
            TYPES => self.type_text(name, translate),
            CONSTRUCTORS => self.member_text(name, &[], translate),
            _ => {
                let scheme = self.scheme(name);
                let its_type = translate(self, scheme);
                format!(
                    "{} : {}",
                    Types::variable_text(self.text(name)),
                    self.scheme_text(its_type)
                )
            }
        }
    }

    fn type_text(&mut self, name: Name, translate: Translation) -> String {
        let info = self.declaration(name);
        let manifest = info.manifest.map(|it| translate(self, it));
        let mut texts = self.describe_all(&[&info.parameters[..], manifest.as_slice()].concat());
        let mut sides = Vec::from_iter(manifest.and_then(|_| texts.pop()));
        let mut head = match &texts[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            several => format!("({}) ", several.join(", ")),
        };
        head += self.text(name);
        if info.kind.is_some() {
            sides.push(self.members_text(&info, &info.parameters, translate));
        }
        if let Some(last) = sides.last_mut().filter(|_| info.is_private) {
            last.insert_str(0, "private ");
        }
        sides.insert(0, head);
        sides.join(" = ")
    }

    fn members_text(
        &mut self,
        info: &TypeInfo,
        parameters: &[Node],
        translate: Translation,
    ) -> String {
        let shown = info.members.iter().take(MOST_MEMBERS);
        let mut texts: Vec<String> =
            shown.map(|&it| self.member_text(it, parameters, translate)).collect();
        texts.extend((info.members.len() > MOST_MEMBERS).then(|| "...".to_owned()));
        match info.kind {
            Some(FIELDS) => format!("{{ {} }}", texts.join("; ")),
            Some(names::EXTENSIONS) => "..".to_owned(),
            _ if texts.is_empty() => "|".to_owned(),
            _ => texts.join(" | "),
        }
    }

    fn member_text(&mut self, member: Name, parameters: &[Node], translate: Translation) -> String {
        let (text, scheme) = (self.text(member), self.scheme(member));
        let whole = self.representative(scheme);
        let parts = self.children(whole)[1..].to_vec();
        if let Some(record) = parts.first().and_then(|&only| self.inline_record(only)) {
            return format!("{text} of {}", self.members_text(&record, parameters, translate));
        }
        let translated: Vec<Node> = parts.into_iter().map(|it| translate(self, it)).collect();
        let mut texts = self.describe_all(&[parameters, &translated].concat());
        let texts = texts.split_off(parameters.len());
        if self.namespace(member) == FIELDS {
            let word = if Fields::get(self, member).is_mutable() { "mutable " } else { "" };
            return format!("{word}{text} : {}", texts[0]);
        }
        let enclosed = |it: String| match it.contains(" * ") || it.contains("->") {
            true => format!("({it})"),
            false => it,
        };
        let arguments: Vec<String> = texts.into_iter().map(enclosed).collect();
        if arguments.is_empty() {
            text.to_owned()
        } else {
            format!("{text} of {}", arguments.join(" * "))
        }
    }
}
