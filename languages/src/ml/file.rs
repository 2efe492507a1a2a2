//! Programs as OCaml has them, which print only what they are told to.

use crate::ml::{File, PHRASES, elements};
use crate::prelude::*;

layer! {
    /// Files of definitions, which are run for their effects alone.
    language file: ml;

    category FILE: Node;
    start FILE;

    syntax FILE = all:PHRASES? => {
        let items = elements(cx, all);
        cx.add(File { library: List::new(), items })
    };
}
