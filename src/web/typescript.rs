//! Keeps the page's TypeScript types equal to the Rust ones.

use std::collections::BTreeMap;
use std::path::Path;

use ts_rs::{TS, TypeVisitor};

use super::messages::{CheckSummary, Outline, Row, RunUpdate};
use crate::analysis::lemma::Lemma;
use crate::analysis::particles::Reading;
use crate::analysis::preview::Preview;
use crate::formats::link::Link;
use crate::plot::{Figure, Frame, Style};
use crate::solution::Report;

const FILE: &str = "www/solver/types.ts";
const UPDATE: &str = "UPDATE_TYPES=1 cargo test --release --lib typescript";

/// Declarations by name, of each type visited and of all that it mentions.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Primitives and containers have no path, and need no declaration.
        if T::output_path().is_some() && !self.0.contains_key(&T::ident()) {
            self.0.insert(T::ident(), format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl()));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_generated_types_are_current() {
    let mut declarations = Declarations::default();
    declarations.visit::<CheckSummary>();
    declarations.visit::<crate::run::expense::Expense>();
    declarations.visit::<Figure>();
    declarations.visit::<crate::plot::FigureOptions>();
    declarations.visit::<super::messages::TrajectorySummary>();
    declarations.visit::<Frame>();
    declarations.visit::<Lemma>();
    declarations.visit::<Link>();
    declarations.visit::<crate::model::ModelError>();
    declarations.visit::<RunUpdate>();
    declarations.visit::<crate::analysis::particles::Moment>();
    declarations.visit::<Outline>();
    declarations.visit::<Preview>();
    declarations.visit::<crate::model::language::typeset::Print>();
    declarations.visit::<Reading>();
    declarations.visit::<Report>();
    declarations.visit::<Row>();
    declarations.visit::<crate::formats::recording::ReadOptions>();
    declarations.visit::<super::messages::SeriesAnswer>();
    declarations.visit::<super::messages::SeriesUpdate>();
    declarations.visit::<crate::series::SeriesReport>();
    declarations.visit::<Style>();
    declarations.visit::<crate::formats::translation::Translation>();
    let mut text = format!("// Generated from the Rust types by `{UPDATE}`.\n");
    text.extend(declarations.0.into_values());
    let text: String = text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(FILE);
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    let committed = std::fs::read_to_string(&path).unwrap_or_default();
    assert!(committed.lines().eq(text.lines()), "{FILE} is stale: run `{UPDATE}`");
}
