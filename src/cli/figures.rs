//! The options that shape figures, and the files that they give.

use std::path::Path;

use eigendrift::{FigureOptions, Illustration};

use super::Failure;
use super::output::Output;
use crate::native::drawing::panels;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Figures")]
pub struct Figures {
    /// Their width in millimetres
    #[arg(long, value_name = "MM", default_value_t = FigureOptions::default().width, requires = "figures")]
    width: f64,
    /// The size of tick labels in points
    #[arg(long, value_name = "PT", default_value_t = FigureOptions::default().type_size, requires = "figures")]
    type_size: f64,
    /// Write only one figure, with these as its panels, such as q-phase,p-phase
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "figures")]
    panels: Vec<String>,
    /// Panels in a row [default: as many as fit]
    #[arg(long, value_name = "N", requires = "panels", value_parser = clap::value_parser!(u8).range(1..))]
    columns: Option<u8>,
    /// The colour of the lines of equal phase
    #[arg(long, default_value = "dark", value_parser = ["dark", "light"], requires = "figures")]
    isochrons: String,
    /// Pale a map where few paths go, as the page does [default: leave it blank there]
    #[arg(long, requires = "figures")]
    fade: bool,
    /// Print the parameters' values under each figure; its file holds them in any case
    #[arg(long, requires = "figures")]
    show_parameters: bool,
}

impl Figures {
    /// The files in `folder` for `all` the figures, or for the one that joins some of them.
    pub fn files(&self, folder: &Path, all: Vec<Illustration>) -> Result<Vec<Output<'static>>, Failure> {
        let mut options = FigureOptions::default();
        (options.width, options.type_size, options.columns) =
            (self.width, self.type_size, self.columns.map(usize::from));
        (options.light_isochrons, options.fades) = (self.isochrons == "light", self.fade);
        options.shows_parameters = self.show_parameters;
        let file = |figure: Illustration| {
            let svg = figure.to_svg_for(&options)?;
            Ok(Output::of_bytes(folder.join(format!("{}.svg", figure.name())), svg.into_bytes()))
        };
        let chosen = if self.panels.is_empty() { all } else { vec![panels(&all, &self.panels)?] };
        chosen.into_iter().map(file).collect()
    }
}
