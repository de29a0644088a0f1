//! Results in the forms that other programs read.

mod csv;
mod dataset;
mod fields;
mod figures;
mod findings;
mod npz;
mod points;
mod population;
mod response;
mod sweep;
mod trajectory;

pub(crate) use self::csv::{CsvCell, distinct_names, write_csv};
pub use dataset::Dataset;
pub(crate) use dataset::read_states;
pub use fields::{ExportError, GridOptions};
pub use findings::Findings;
pub use points::PointTable;
pub use population::PopulationFindings;
pub(crate) use trajectory::PHASE_COLUMNS;
