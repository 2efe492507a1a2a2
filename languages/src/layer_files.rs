//! Tries out what layer files say of types and of the library, which the framework knows nothing of.

use nanoc_core::{Diagnostic, Language, LayerFiles};

/// A typing rule may count on the types of the language that its layer will join.
const HOSTS: [&str; 3] = [
    "nanoc.typedexpr",
    "nanoc.ocaml",
    "nanoc.typedpairsum+nanoc.typedlist+nanoc.typedunit+nanoc.typedstring+nanoc.typedcharacter",
];

/// Finds the mistakes in the `typing` and `definitions` of the layer files that are loaded.
pub fn try_layer_files() -> Result<(), Diagnostic> {
    for layer in LayerFiles::layers() {
        let hosts: Vec<&Language> =
            HOSTS.into_iter().map(Language::named).collect::<Result<_, _>>()?;
        crate::module::try_definitions(layer)?;
        crate::typed::try_typings(layer, &hosts)?;
    }
    Ok(())
}
