//! The table's rows: what each one shows, and its target.

use super::figures::{Figure, Figures};
use super::table::Row;
use super::table::Target::{AtLeast, AtMost};
use super::{MORRIS_LECAR, PAIR, STUART_LANDAU};

/// The Euler–Maruyama steps that the paper spends on the Stuart–Landau Q.
const PAPER_STEPS: f64 = 3.2e12;

const TOTAL: &str = "/work/seconds/total";

struct Rows<'a> {
    figures: &'a Figures,
    rows: Vec<Row>,
}

/// Every row. `gallery` says whether every model was run.
pub fn all(figures: &Figures, gallery: bool) -> Vec<Row> {
    let mut rows = Rows { figures, rows: Vec::new() };
    rows.rates();
    rows.times();
    rows.accuracy();
    rows.sizes(gallery);
    rows.scaling();
    rows.rows
}

fn opening(figures: &Figures, program: &str, threads: usize, pointer: &str) -> Figure {
    figures.get(&format!("{program} run {STUART_LANDAU} {threads}"), pointer)
}

impl Rows<'_> {
    fn add(&mut self, label: &str, page: Option<Figure>, native: Option<Figure>) -> &mut Row {
        self.rows.push(Row { label: label.to_owned(), page, native, target: None, page_only: false });
        self.rows.last_mut().expect("a row was just added")
    }

    /// A row whose `figure` is asked for "page", then for "native".
    fn both(&mut self, label: &str, figure: impl Fn(&str) -> Figure) -> &mut Row {
        self.add(label, Some(figure("page")), Some(figure("native")))
    }

    fn page(&mut self, label: &str, figure: impl Fn() -> Figure) -> &mut Row {
        self.add(label, Some(figure()), None)
    }

    fn native(&mut self, label: &str, figure: impl Fn() -> Figure) -> &mut Row {
        self.add(label, None, Some(figure()))
    }

    fn rates(&mut self) {
        let figures = self.figures;
        let millions = |part: &str| Ok(figures.get(part, "/rate")? / 1e6);
        for (model, name, target) in
            [(STUART_LANDAU, "Stuart–Landau", 7.0), (MORRIS_LECAR, "Morris–Lecar", 4.0)]
        {
            let plain = || millions(&format!("loop {model}"));
            let ours = |program: &str| millions(&format!("{program} rate {model}"));
            self.native(&format!("{name}: plain loop, million steps/s"), plain);
            self.both(&format!("{name}: integrator, million drift evaluations/s"), ours);
            self.both(
                &format!("{name}: integrator over plain loop"),
                |program| Ok(ours(program)? / plain()?),
            )
            .target(AtLeast(target));
        }
        for peer in ["numba", "diffrax"] {
            self.native(&format!("Stuart–Landau: {peer}, million steps/s"), || millions(peer));
        }
    }

    fn times(&mut self) {
        let figures = self.figures;
        let get = |program: &str, threads, pointer: &str| opening(figures, program, threads, pointer);
        let steps = [
            ("Step 1", "points"),
            ("Step 2", "simulate"),
            ("Steps 3 and 4", "fit"),
            ("Step 5", "train"),
            ("Whole run", "total"),
        ];
        for (threads, on) in [(1, "1 thread"), (2, "2 threads")] {
            for (step, key) in steps {
                self.both(&format!("{step}, {on}, s"), |program| {
                    get(program, threads, &format!("/work/seconds/{key}"))
                });
            }
            self.page(&format!("Warm rerun, {on}, s"), || get("page", threads, "/rerun"));
        }
        let gain = |program: &str, pointer| Ok(get(program, 1, pointer)? / get(program, 2, pointer)?);
        self.both("Two threads against one, whole run", |program| gain(program, TOTAL)).target(AtLeast(1.7));
        self.page("Two threads against one, warm rerun", || gain("page", "/rerun")).target(AtLeast(1.7));
        self.both("Million SDE steps in the run", |program| Ok(get(program, 2, "/work/sde_steps")? / 1e6));
        let plain = || figures.get(&format!("loop {STUART_LANDAU}"), "/rate");
        self.both("Times faster than the paper's steps", |program| {
            Ok(PAPER_STEPS / plain()? / get(program, 2, TOTAL)?)
        })
        .target(AtLeast(4000.0));
        // The screen has 60, and the count of a few seconds may end just before one.
        self.page("Particles and trace, frames/s", || figures.get("frames", "/rate")).target(AtLeast(59.5));
        self.native("Finite differences (`cross-check`), s", || figures.get("grid", "/seconds"));
    }

    fn accuracy(&mut self) {
        let figures = self.figures;
        let cases = [(STUART_LANDAU, "Stuart–Landau", "0.5%", 5.0), (PAIR, "Morris–Lecar pair", "2%", 1.0)];
        for (model, name, goal, target) in cases {
            let ours = |program: &str, key: &str| {
                let part = if program == "page" {
                    format!("page run {model} 2")
                } else {
                    format!("native trace {model}")
                };
                figures.get(&part, &format!("/trace/{key}"))
            };
            let edmd = |pointer| figures.get(&format!("edmd {model}"), pointer);
            if model == STUART_LANDAU {
                self.both("First recognisable Q, fraction of the run", |program| ours(program, "picture"))
                    .page_target(AtMost(0.1));
            } else {
                self.both(&format!("{name}: whole run, s"), |program| {
                    figures.get(&format!("{program} run {model} 2"), TOTAL)
                });
            }
            self.both(&format!("{name}: final error of Q, %"), |program| Ok(100.0 * ours(program, "error")?));
            self.both(&format!("{name}: Q to {goal}, s"), |program| ours(program, "seconds"));
            self.native(&format!("{name}: EDMD, s"), || edmd("/seconds"));
            self.native(&format!("{name}: EDMD's error of Q, %"), || Ok(100.0 * edmd("/error")?));
            self.both(&format!("{name}: times sooner than EDMD"), |program| {
                Ok(edmd("/seconds")? / ours(program, "seconds")?)
            })
            .page_target(AtLeast(target));
        }
    }

    fn sizes(&mut self, gallery: bool) {
        let figures = self.figures;
        let models = if gallery { "the gallery" } else { "Stuart–Landau and the pair" };
        let peak = |program: &str| Ok(figures.largest(&format!("{program} run"), "/memory")? / 1e6);
        self.both(&format!("Peak memory over {models}, MB"), peak).page_target(AtMost(256.0));
        self.page("First visit, compressed, MB", || Ok(opening(figures, "page", 2, "/download")? / 1e6))
            .target(AtMost(1.2));
    }

    fn scaling(&mut self) {
        let figures = self.figures;
        // Memory should be flat in the paths and linear in the points, give or take a tenth as for the time.
        for (more, memory) in [("paths", 1.1), ("points", 11.0)] {
            let measures = [
                ("step 2's time", "/work/seconds/simulate", 11.0),
                ("whole time", TOTAL, 11.0),
                ("memory", "/memory", memory),
            ];
            for (measure, pointer, most) in measures {
                let get = |run| figures.get("scaling", &format!("/{run}{pointer}"));
                self.native(&format!("Ten times the {more}: factor in {measure}"), || {
                    Ok(get(more)? / get("base")?)
                })
                .target(AtMost(most));
            }
        }
    }
}
