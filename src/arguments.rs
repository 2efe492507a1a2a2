//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use nanoc_core::{Diagnostic, Language};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  nanoc run --lang lcpair --to ppc -e 'fst (1 + 2, true)'
  nanoc --to ppc program.lcpair -o program
  nanoc --lang lcpair+let+cond --to cps program.txt";

/// An extensible nanopass compiler, from small composable languages to PowerPC
#[derive(Parser)]
#[command(name = "nanoc", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub compile: Compile,
    /// How messages are shown
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub error_format: Messages,
}

impl Arguments {
    /// A `.ml` file whose route has a stop within Mini-Caml is in that language, since what `ocaml` has
    /// beyond it is lowered only as modules are flattened.
    pub fn narrow_language(&mut self) {
        let Build { source, route, .. } = match &mut self.command {
            None => &mut self.compile.build,
            Some(Command::Run(Run { build, .. }) | Command::Explore { build, .. }) => build,
            Some(_) => return,
        };
        let is_smaller = |name: &String| {
            Language::named(name).is_ok_and(|it| it.library().is_some() && !it.includes("ocaml"))
        };
        if source.lang.is_none()
            && source.is_ocaml()
            && route.to.iter().chain(&route.via).any(is_smaller)
        {
            source.lang = Some("nanoc.minicaml".to_owned());
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it
    Run(Run),
    /// Report errors and warnings only
    Check {
        #[command(flatten)]
        source: Source,
        /// Print the inferred types
        #[arg(long)]
        types: bool,
    },
    /// Evaluate phrase by phrase
    Repl {
        /// The language of the phrases
        #[arg(long, value_name = "L", default_value = "lcpairsum+let+cond+letrec")]
        lang: String,
        #[command(flatten)]
        without: Without,
    },
    /// List the languages, or describe one
    Langs {
        /// A language or a composition
        language: Option<String>,
        #[command(flatten)]
        without: Without,
        /// Draw the hierarchy and the translators, for Graphviz or for Markdown
        #[arg(long, value_enum, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "dot")]
        draw: Option<Drawing>,
    },
    /// Write every stage of a compilation as one HTML page
    Explore {
        /// The page; standard output if there is none
        #[arg(short = 'o', value_name = "PAGE.html")]
        output: Option<PathBuf>,
        #[command(flatten)]
        build: Build,
    },
    /// List the passes from a language to a target
    Passes {
        /// The source language
        #[arg(long, value_name = "L")]
        lang: String,
        #[command(flatten)]
        without: Without,
        #[command(flatten)]
        route: Route,
    },
    /// Make a working language extension: a layer file, or a crate
    New {
        /// NAME.layer for a file, or the folder of a crate; the layer gets that name too
        #[arg(value_name = "NAME")]
        folder: PathBuf,
        /// The checkout or git URL of nanoc to depend on [default: where this one came from]
        #[arg(long, value_name = "PATH|URL")]
        nanoc: Option<String>,
    },
    /// Check, try, transform or compile a Yacc, ocamlyacc or ML-Yacc grammar
    #[command(subcommand)]
    Grammar(crate::commands::GrammarTool),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man -l -`
    Man,
}

#[derive(Args)]
pub struct Source {
    /// The source; standard input if there is none or it is `-`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The source language, or a composition such as lcpair+let+./my.layer [default: the file's extension]
    #[arg(long, value_name = "L")]
    pub lang: Option<String>,
    #[command(flatten)]
    pub without: Without,
    /// Take the source from the command line
    #[arg(
        short = 'e',
        value_name = "SOURCE",
        conflicts_with = "files",
        allow_hyphen_values = true
    )]
    pub expression: Option<String>,
}

impl Source {
    pub fn is_ocaml(&self) -> bool {
        let extension = self.files.first().and_then(|path| path.extension()?.to_str());
        matches!(extension, Some("ml" | "mli" | "ML"))
    }
}

#[derive(Args)]
pub struct Without {
    /// Take layers away from the language, and those that extend them
    #[arg(long = "without", value_name = "LAYER", value_delimiter = ',')]
    layers: Vec<String>,
}

impl Without {
    /// What is left of a language.
    pub fn applied_to(&self, whole: &'static Language) -> Result<&'static Language, Diagnostic> {
        let mut rest = whole;
        for layer in &self.layers {
            // It may have gone with one that was named before it.
            if rest.includes(layer) || !whole.includes(layer) {
                rest = rest.without_layer(layer)?;
            }
        }
        Ok(rest)
    }

    /// What is left of the language with this name.
    pub fn language(&self, name: &str) -> Result<&'static Language, Diagnostic> {
        self.applied_to(Language::named(name)?)
    }

    pub fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }
}

#[derive(Args, Clone, Default)]
pub struct Route {
    /// The target: a machine (ppc, ppc64le, x86-64), or a language such as lc, cps or closed
    #[arg(long, value_name = "T")]
    pub to: Option<String>,
    /// A language that the route must pass through
    #[arg(long, value_name = "L")]
    pub via: Vec<String>,
    /// The optimisation level
    #[arg(short = 'O', value_name = "0|1|2", default_value_t = 2, overrides_with = "level")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=2))]
    pub level: u8,
    /// Leave an optimisation out
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    pub skip: Vec<String>,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub route: Route,
    /// Bytes that a compiled program allocates between collections; 0 collects every time
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u32).range(..=256 << 20))]
    pub nursery: Option<u32>,
    /// Make a compiled program poison free memory, collect at random and validate its heap
    #[arg(long, value_name = "SEED")]
    pub stress: Option<u32>,
    /// Add line tables and unwind information
    #[arg(short = 'g')]
    pub debug: bool,
    #[command(flatten)]
    pub inspection: Inspection,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Inspection")]
pub struct Inspection {
    /// Show the program after a pass, or after all of them
    #[arg(long, value_name = "PASS|all", value_delimiter = ',')]
    pub dump_after: Vec<String>,
    /// The form of the dumps
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub dump_format: DumpFormat,
    /// Write the dumps to files here, not to standard error
    #[arg(long, value_name = "DIR")]
    pub dump_dir: Option<PathBuf>,
    /// Show the library in dumps on the terminal too
    #[arg(long)]
    pub dump_library: bool,
    /// Show what each pass changed
    #[arg(long)]
    pub diff: bool,
    /// Validate the program after every pass, down to its registers
    #[arg(long)]
    pub verify: bool,
    /// Also evaluate it after every pass, and name the first that changes what it does
    #[arg(long, alias = "verify-behavior")]
    pub verify_behaviour: bool,
    /// Show the time of each pass, and the size of its result
    #[arg(long)]
    pub time_passes: bool,
}

#[derive(Args)]
pub struct Compile {
    /// Write here: for a machine, assembly if it ends in .s and otherwise an executable
    #[arg(short = 'o', value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Leave the run-time system out of the assembly
    #[arg(long)]
    pub no_runtime: bool,
    #[command(flatten)]
    pub build: Build,
}

#[derive(Args)]
pub struct Run {
    /// What runs code for another machine [default: qemu if it is installed]
    #[arg(long, value_enum)]
    pub engine: Option<Engine>,
    /// Print how many instructions the simulator executed
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub build: Build,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG", help_heading = None)]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Engine {
    Qemu,
    Sim,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Drawing {
    Dot,
    Mermaid,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum DumpFormat {
    #[default]
    Text,
    Ron,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Messages {
    #[default]
    Human,
    Short,
    Json,
}
