//! A tree seen in a language, with everything else that travels from pass to pass.

use crate::language::{Construct, Language};
use crate::{Diagnostic, Extension, Node, Severity, Sources, Tree, fault};
use dyn_clone::DynClone;
use std::any::{Any, TypeId};
use std::ops::{Deref, DerefMut};

/// What passes need to know about the compilation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The width of integers where the program will run, if that is known.
    pub integer_bits: Option<u32>,
    /// Whether the result will be run by the evaluator.
    pub is_evaluated: bool,
    /// The level of optimisation.
    pub level: u8,
    /// Whether the program is to keep backtraces.
    pub is_traced: bool,
}

trait Attachment: DynClone + Any + Send + Sync {}
impl<T: Clone + Any + Send + Sync> Attachment for T {}
dyn_clone::clone_trait_object!(Attachment);

/// A program on its way through the compiler. It dereferences to its [`Tree`].
#[derive(Clone)]
pub struct Program {
    tree: Tree,
    /// The whole program.
    pub root: Node,
    /// What is known of the compilation.
    pub settings: Settings,
    pub(crate) language: &'static Language,
    written_in: &'static Language,
    pub(crate) sources: Sources,
    /// Whether each use of a variable has the name of its binder.
    pub(crate) is_resolved: bool,
    diagnostics: Vec<Diagnostic>,
    attachments: Vec<(TypeId, Box<dyn Attachment>)>,
}

impl Program {
    /// How many errors, and how many warnings, are kept for showing.
    const MOST_REPORTED: usize = 20;

    /// A program with no nodes yet. Give it a root by parsing or by building one.
    pub fn new(language: &'static Language) -> Program {
        Program {
            tree: Tree::new(language.registry),
            root: Node(0),
            settings: Settings {
                integer_bits: None,
                is_evaluated: false,
                level: 2,
                is_traced: false,
            },
            language,
            written_in: language,
            sources: Sources::default(),
            is_resolved: false,
            diagnostics: Vec::new(),
            attachments: Vec::new(),
        }
    }

    /// The language that the program is in now.
    #[inline]
    pub fn language(&self) -> &'static Language {
        self.language
    }

    /// The language that it started in, which leaves out what only its library needs.
    pub fn written_in(&self) -> &'static Language {
        self.written_in
    }

    /// Takes the same tree to be in another language from now on. Nothing is copied or checked.
    pub fn set_language(&mut self, language: &'static Language) {
        self.language = language;
    }

    /// The same tree as `language` sees it.
    pub fn view(&self, language: &'static Language) -> View<'_> {
        View { tree: &self.tree, language }
    }

    /// Whether a node is of class `C` or of a subclass.
    #[inline]
    pub fn is<C: Construct>(&self, node: Node) -> bool {
        let (class, wanted) = (self.class_id(node), C::class());
        class == wanted.id() || wanted.is_abstract && self.language.descends(class, wanted.id())
    }

    /// The fields of a node, if it is of class `C` or of a subclass.
    #[inline]
    pub fn get<C: Construct>(&self, node: Node) -> Option<C> {
        self.is::<C>(node).then(|| C::read(self, node))
    }

    /// The fields of a node that must be of class `C`. Anything else is a [`fault`].
    #[inline]
    pub fn read<C: Construct>(&self, node: Node) -> C {
        self.get(node).unwrap_or_else(|| {
            fault(format!("expected a node of class {}, found {}", C::class(), self.class(node)))
        })
    }

    /// The extension object of a node, if it has one and the language includes its layer.
    pub fn extension<E: Extension>(&self, node: Node) -> Option<&E> {
        self.view(self.language).extension(node)
    }

    /// The extension object of a node, made on first use.
    pub fn extension_mut<E: Extension>(&mut self, node: Node) -> &mut E {
        if !self.language.includes(E::LAYER) {
            fault(format!("`{}` does not include layer `{}`", self.language, E::LAYER));
        }
        self.tree.object_mut(node)
    }

    /// What an earlier pass recorded about the whole program, by its type.
    pub fn fact<T: Any>(&self) -> Option<&T> {
        let (_, found) = self.attachments.iter().find(|it| it.0 == TypeId::of::<T>())?;
        (&**found as &dyn Any).downcast_ref()
    }

    /// A fact to change, if it has been recorded.
    pub fn recorded_mut<T: Any>(&mut self) -> Option<&mut T> {
        let (_, found) = self.attachments.iter_mut().find(|it| it.0 == TypeId::of::<T>())?;
        (&mut **found as &mut dyn Any).downcast_mut()
    }

    /// A fact to change, which starts as its default.
    pub fn fact_mut<T: Clone + Default + Any + Send + Sync>(&mut self) -> &mut T {
        let known = self.attachments.iter().position(|it| it.0 == TypeId::of::<T>());
        let index = known.unwrap_or_else(|| {
            self.record(T::default());
            self.attachments.len() - 1
        });
        let found = (&mut *self.attachments[index].1 as &mut dyn Any).downcast_mut();
        found.unwrap_or_else(|| fault("a fact was lost"))
    }

    /// Records something about the whole program, replacing any earlier value of its type.
    pub fn record<T: Clone + Any + Send + Sync>(&mut self, fact: T) {
        self.attachments.retain(|it| it.0 != TypeId::of::<T>());
        self.attachments.push((TypeId::of::<T>(), Box::new(fact)));
    }

    /// The texts that the program was read from.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Says that the sources which are read from now on are a library, which dumps may leave out.
    pub fn begin_library(&mut self) {
        self.sources.reads_library = true;
    }

    /// Says that the sources which are read from now on are the user's again.
    pub fn end_library(&mut self) {
        self.sources.reads_library = false;
    }

    /// An error that points at a node.
    pub fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(node))
    }

    /// Records a message and goes on. An error stops the compilation when the pass ends.
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        let later = diagnostic.take_later();
        // A pass may meet several copies of one piece of source.
        let is_repeated = self
            .diagnostics
            .iter()
            .any(|it| (it.span(), it.message()) == (diagnostic.span(), diagnostic.message()));
        if !is_repeated && self.has_room_for(diagnostic.severity()) {
            self.diagnostics.push(diagnostic);
        }
        later.into_iter().for_each(|it| self.report(it));
    }

    pub(crate) fn has_room_for(&self, severity: Severity) -> bool {
        self.diagnostics.iter().filter(|it| it.severity() == severity).count() < Self::MOST_REPORTED
    }

    /// Whether an error has been reported.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity() != Severity::Warning)
    }

    /// Removes and returns the messages reported so far.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }
}

impl Deref for Program {
    type Target = Tree;

    #[inline]
    fn deref(&self) -> &Tree {
        &self.tree
    }
}

impl DerefMut for Program {
    #[inline]
    fn deref_mut(&mut self) -> &mut Tree {
        &mut self.tree
    }
}

/// Makes a struct with a `program` field dereference to it, as the context of an operator must.
///
/// Write `holds_program!(Counter<'_>)`, or `holds_program!(mut Counter<'_>)` if the field is a
/// mutable reference.
#[macro_export]
macro_rules! holds_program {
    (mut $context:ty) => {
        $crate::holds_program!($context);

        impl ::std::ops::DerefMut for $context {
            #[inline]
            fn deref_mut(&mut self) -> &mut $crate::Program {
                &mut self.program
            }
        }
    };
    ($context:ty) => {
        impl ::std::ops::Deref for $context {
            type Target = $crate::Program;

            #[inline]
            fn deref(&self) -> &$crate::Program {
                &self.program
            }
        }
    };
}

/// A tree as one language sees it: that language's classes, hierarchy and extension objects.
#[derive(Clone, Copy)]
pub struct View<'a> {
    tree: &'a Tree,
    language: &'static Language,
}

impl<'a> View<'a> {
    /// The fields of a node if it is a `C` here, or an error if the language lacks its class.
    pub fn get<C: Construct>(self, node: Node) -> Result<Option<C>, Diagnostic> {
        let class = self.tree.class(node);
        if !self.language.has(class) {
            let message = format!("{class} is not part of `{}`", self.language);
            return Err(Diagnostic::error(message).at(self.tree.span(node)));
        }
        Ok(self.language.descends(class.id(), C::class().id()).then(|| C::read(self.tree, node)))
    }

    /// The extension object of a node, if it has one and the language includes its layer.
    pub fn extension<E: Extension>(self, node: Node) -> Option<&'a E> {
        self.tree.object(node).filter(|_| self.language.includes(E::LAYER))
    }
}
