//! The language that users name. Its constructs are a layer of their own, which outlives modules.

use nanoc_languages::prelude::*;

layer! {
    /// Named patterns in signatures, which both build and match, with verified specifications.
    language views: minicaml + view-terms;
}
