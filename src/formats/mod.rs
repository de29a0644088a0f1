//! Files and links: other programs' forms in, and results out.

pub mod export;
mod latex;
pub mod link;
pub mod recording;
pub mod saved;
mod sbml;
pub mod table;
pub mod translation;
mod xpp;
