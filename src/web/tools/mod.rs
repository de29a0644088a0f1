//! The exports of the second module: other programs' files, recordings, and what is done with a finished run.

mod analyses;
mod exporter;
mod figures;
mod readers;
mod series;
