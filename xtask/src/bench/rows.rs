//! The table's rows: what each one shows.

use std::path::PathBuf;

use super::figures::{Figure, Figures};
use super::table::Row;
use super::{EDMD, MORRIS_LECAR, PAIR, STUART_LANDAU};

const TOTAL: &str = "/work/seconds/total";
const MILLION: f64 = 1e6;
const NAMES: [(&str, &str); 2] = [(STUART_LANDAU, "Stuart–Landau"), (MORRIS_LECAR, "Morris–Lecar")];

/// Every row. The times of the `gallery` are summed, and each of the `files` has a row.
pub fn all<'a>(gallery: &'a [String], files: &[PathBuf]) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    rows.extend(first_visit());
    rows.extend(later_runs(gallery));
    rows.extend(native(files));
    rows.extend(integrators());
    rows.extend(peers());
    rows
}

/// The number at `pointer` in what `part` gave, in this `unit`.
fn plain<'a>(label: &str, part: &str, pointer: &'a str, unit: f64) -> Row<'a> {
    let part = part.to_owned();
    Row::new(label, move |figures| Ok(figures.get(&part, pointer)? / unit))
}

fn first_visit<'a>() -> [Row<'a>; 3] {
    [
        plain("First visit, to the final Q, s", "page 2", "/answer", 1.0),
        plain("First visit, to the demo's end, s", "page 2", "/end", 1.0),
        plain("Downloaded until then, compressed, MB", "page 2", "/download", MILLION),
    ]
}

fn later_runs(gallery: &[String]) -> Vec<Row<'_>> {
    let times = move |figures: &Figures| -> Result<Vec<f64>, _> {
        gallery.iter().map(|model| figures.get("gallery", &format!("/seconds/{model}"))).collect()
    };
    let mut rows = vec![
        plain("Page: the demo again, s", "page 2", "/rerun", 1.0),
        Row::new("Page: two threads against one", |figures| gain(figures, "page", "/rerun")),
        Row::new(&format!("Page: {} models of the gallery, s", gallery.len()), move |figures| {
            Ok(times(figures)?.into_iter().sum())
        }),
        Row::new("Page: the slowest of them, s", move |figures| {
            Ok(times(figures)?.into_iter().fold(0.0, f64::max))
        }),
        plain("Page: peak memory over the gallery, MB", "gallery", "/memory", MILLION),
        plain("Page: the pair's Q to 2%, s", "pair", "/trace", 1.0),
        plain("Page: particles and trace, frames/s", "frames", "/rate", 1.0),
    ];
    rows.extend(NAMES.map(|(model, name)| {
        plain(&format!("Page: previews of {name}, a second"), &format!("previews {model}"), "/rate", 1.0)
    }));
    rows
}

fn gain(figures: &Figures, program: &str, pointer: &str) -> Figure {
    Ok(figures.get(&format!("{program} 1"), pointer)? / figures.get(&format!("{program} 2"), pointer)?)
}

fn native<'a>(files: &[PathBuf]) -> Vec<Row<'a>> {
    let mut rows = vec![
        plain("Native: the demo, s", "native 2", TOTAL, 1.0),
        Row::new("Native: two threads against one", |figures| gain(figures, "native", TOTAL)),
    ];
    rows.extend(files.iter().map(|file| {
        let name = file.file_stem().unwrap_or_default().display();
        plain(&format!("Native: {name}, s"), &file.to_string_lossy(), TOTAL, 1.0)
    }));
    for more in ["paths", "points"] {
        rows.extend([("time", TOTAL), ("memory", "/memory")].map(|(measure, pointer)| {
            Row::new(&format!("Native: ten times the {more}, factor in {measure}"), move |figures| {
                let get = |run| figures.get("scaling", &format!("/{run}{pointer}"));
                Ok(get(more)? / get("base")?)
            })
        }));
    }
    rows
}

fn integrators<'a>() -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (model, name) in NAMES {
        let mut parts = vec![
            ("in the page", format!("page rate {model}")),
            ("natively", format!("native rate {model}")),
            ("by a plain loop", format!("loop {model}")),
        ];
        if model == STUART_LANDAU {
            parts.extend([("by numba", "numba".to_owned()), ("by diffrax", "diffrax".to_owned())]);
        }
        let row = |(way, part): (_, String)| {
            plain(&format!("{name}'s drift {way}, millions/s"), &part, "/rate", MILLION)
        };
        rows.extend(parts.into_iter().map(row));
    }
    rows
}

fn peers<'a>() -> impl Iterator<Item = Row<'a>> {
    let goals = [(STUART_LANDAU, "the demo's Q to 0.5%"), (PAIR, "the pair's Q to 6.5%")];
    goals.into_iter().flat_map(|(model, goal)| {
        EDMD.map(|library| {
            plain(&format!("EDMD by {library}: {goal}, s"), &format!("{library} {model}"), "/seconds", 1.0)
        })
    })
}
