//! Typing rules that are declared: `typing Power { base: "int", exponent: "int" } => "int"`.

use super::*;
use nanoc_core::Language;
use nanoc_core::support::{Element, Hole, Layer, Template, TypingRule};

/// The case of [`TYPE_OF`] for a class that has none in Rust.
pub(super) fn type_of(cx: &mut Checker, node: Node) -> Typing {
    let (language, class) = (cx.language(), cx.class(node));
    let mut rules = language.active_layers().into_iter().rev().flat_map(|layer| layer.typings);
    let exact = rules.clone().find(|rule| std::ptr::eq((rule.class)(), class));
    match exact.or_else(|| rules.find(|rule| language.is_subclass(class, (rule.class)()))) {
        Some(rule) => cx.by_rule(node, rule),
        None => cx.through_expansion(node, |cx, expansion| cx.result(expansion)),
    }
}

/// The positions of a node's fields, with whatever binds before the fields in its scope.
pub(super) fn checking_order(program: &Program, node: Node) -> List<usize> {
    let fields = program.class(node).fields();
    let mut order: List<usize> = (0..fields.len()).collect();
    order.sort_by_key(|&index| {
        (fields[index].scopes.iter().any(|&it| it != index), !fields[index].scopes.contains(&index))
    });
    order
}

impl Checker<'_> {
    fn by_rule(&mut self, node: Node, rule: &'static TypingRule) -> Typing {
        // Each `'a` is one type throughout the rule, and has nothing to do with the program's.
        let outer = (std::mem::take(&mut self.placeholders), self.placeholder_level);
        self.placeholder_level = self.level;
        let written = rule.fields.iter().map(|it| &it.1).chain([&rule.result]);
        let types: Result<List<Node>, _> = written.map(|it| self.written_type(node, it)).collect();
        (self.placeholders, self.placeholder_level) = outer;
        let types = types?;
        let result = self.anticipate(types[rule.fields.len()]);
        for index in checking_order(self, node) {
            let field = &self.class(node).fields()[index];
            let Some(position) = rule.fields.iter().position(|it| it.0 == field.name) else {
                continue;
            };
            for part in self.field(node, index).elements() {
                self.check_part(node, part, field.element, types[position])?;
            }
        }
        Ok(result)
    }

    fn check_part(
        &mut self,
        node: Node,
        part: &Hole,
        element: Element,
        wanted: Node,
    ) -> Result<(), Diagnostic> {
        let (place, found) = match *part {
            Hole::Name(name) if matches!(element, Element::Binder) => {
                self.declare(name, wanted);
                return Ok(());
            }
            Hole::Name(name) => (node, self.variable(name)),
            Hole::Node(written) if self.is::<Type>(written) => (written, self.elaborate(written)?),
            Hole::Node(child) => return self.expect(child, wanted).map(drop),
            _ => return Ok(()),
        };
        self.agree(place, found, wanted)
    }

    fn written_type(&mut self, node: Node, text: &'static Template) -> Typing {
        let address = std::ptr::from_ref(text).addr();
        if !self.types.written.contains_key(&address) {
            let language = self.language();
            let written = read(self, text, language)?;
            self.types.written.insert(address, written);
            // Nothing checks that untyped code is as polymorphic as its rule says.
            let is_untyped =
                |target: &&Language| !TYPE_OF.is_complete(self.language().with(target));
            let is_polymorphic = self.descendants(written).any(|it| self.is::<Placeholder>(it));
            let lowerings = self.language().lowerings(self.class(node));
            let may_store =
                is_polymorphic && !self.language().layer_of(self.class(node)).site.is_built_in();
            self.types.has_store |=
                may_store && (lowerings.is_empty() || lowerings.iter().any(is_untyped));
        }
        let written = self.types.written[&address];
        self.elaborate(written).map_err(|error| text.blame("type", &error))
    }
}

/// The syntax of unknown types comes with inference, which the language itself may lack.
fn read(program: &mut Program, text: &'static Template, language: &'static Language) -> Typing {
    let plain = language.in_usual_syntax();
    let with_unknowns = || Language::named("nanoc.letpoly").map(|it| plain.with(it));
    let language = if text.source.contains('\'') { with_unknowns()? } else { plain };
    program.read_template(text, &TYPE, language)
}

/// Finds the mistakes in the rules of a layer before any program does. The types must be those of
/// one of `hosts`, together with the layer.
pub(crate) fn try_typings(
    layer: &'static Layer,
    hosts: &[&'static Language],
) -> Result<(), Diagnostic> {
    let own = Language::named(layer.name)?;
    for rule in layer.typings {
        let needs_type = |element| match element {
            Element::Child(class) => own.with(hosts[0]).is_subclass(class(), Typed::class()),
            other => matches!(other, Element::Binder),
        };
        let mut fields = (rule.class)().fields().iter().filter(|field| needs_type(field.element));
        if let Some(field) = fields.find(|field| !rule.fields.iter().any(|it| it.0 == field.name)) {
            let error =
                Diagnostic::error(format!("this rule gives no type to the field `{}`", field.name));
            return Err(error
                .help(format!("if any will do, write `{}: \"'a\"`", field.name))
                .in_file(rule.site));
        }
        for text in rule.fields.iter().map(|it| &it.1).chain([&rule.result]) {
            let attempt = |host: &&'static Language| {
                let language = own.with(host).linked();
                read(&mut Program::new(language), text, language)
            };
            attempt(&hosts[0])
                .or_else(|error| hosts[1..].iter().find_map(|it| attempt(it).ok()).ok_or(error))?;
        }
    }
    Ok(())
}
