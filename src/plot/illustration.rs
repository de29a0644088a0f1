//! Figures for files: named, of one panel or several, and each with the run that it shows.

use serde_json::{Map, Value};

use super::{Drawing, Figure, FigureOptions, PlotError, plate, svg};

/// What comes before a link in a figure's file.
pub(crate) const LINK_LEAD: &str = "Made with eigendrift: ";

/// One of the page's figures, or several as panels, ready to be drawn.
#[derive(Clone, Debug)]
pub struct Illustration {
    pub(crate) name: String,
    pub(crate) panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub figure: Figure,
    /// The keys of a link's view that make the page show it.
    pub view: Map<String, Value>,
    pub origin: Option<Origin>,
}

/// The run that a panel shows.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// Each as `name = value`.
    pub parameters: Vec<String>,
    /// An address, or only its `#` and its fragment. A run that is too large for a link has none.
    pub link: Option<String>,
}

impl Illustration {
    pub(crate) fn new(name: impl Into<String>, figure: Figure) -> Self {
        Illustration { name: name.into(), panels: vec![Panel { figure, view: Map::new(), origin: None }] }
    }

    /// With the `view`, an object, in which the page shows it.
    pub(crate) fn seen_in(mut self, view: &Value) -> Self {
        self.panels.iter_mut().for_each(|panel| panel.view = view.as_object().cloned().unwrap_or_default());
        self
    }

    /// One figure, whose panels (a), (b) and so on are these `parts`. Maps of one quantity share a colour bar.
    pub fn joined(parts: &[Illustration]) -> Self {
        let names: Vec<&str> = parts.iter().map(Illustration::name).collect();
        Illustration {
            name: names.join("+"),
            panels: parts.iter().flat_map(|part| part.panels.clone()).collect(),
        }
    }

    /// What it shows, in a form that suits a file's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The figure as an SVG document for a screen, or for the whole width of a page.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        self.to_svg_for(&FigureOptions { width: 170.0, type_size: 9.0, ..FigureOptions::default() })
    }

    /// The figure as an SVG document that needs no other file.
    ///
    /// # Errors
    /// [`PlotError::Layout`] if the panels do not fit the width.
    pub fn to_svg_for(&self, options: &FigureOptions) -> Result<String, PlotError> {
        svg::document(&self.draw(options)?, options, &self.description())
    }

    pub(crate) fn draw(&self, options: &FigureOptions) -> Result<Drawing, PlotError> {
        plate::draw(&self.panels, options)
    }

    /// Each panel's link and parameters, on a line each.
    pub(crate) fn description(&self) -> String {
        let mut lines = Vec::new();
        for (index, origin) in self.panels.iter().map(|panel| &panel.origin).enumerate() {
            let Some(Origin { parameters, link }) = origin else { continue };
            let lead =
                if self.panels.len() > 1 { format!("({}) ", plate::letter(index)) } else { String::new() };
            lines.extend(link.iter().map(|link| format!("{lead}{LINK_LEAD}{link}\n")));
            lines.extend((!parameters.is_empty()).then(|| format!("{lead}{}\n", parameters.join(", "))));
        }
        lines.concat()
    }
}
