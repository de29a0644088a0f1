//! The readers: how an input is made for each, and what must hold of whatever it accepts.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use eigendrift::{
    CrossCheckOptions, Dataset, Effort, Event, GridOptions, Illustration, Lemma, Link, Model, ReadOptions,
    Recording, SavedRun, SeriesSettings, Settings, SimulationOptions, Stop, Trajectory, Translation, gallery,
};
use rand::RngExt;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::mutate::{self, Random, pick};

pub struct Target {
    /// The extension of its files.
    pub kind: &'static str,
    pub make: fn(&mut Random) -> String,
    /// Whether the input was accepted. With a `Stop`, it goes on to compute. A fault is a panic.
    pub read: fn(&str, Option<&Stop>) -> bool,
}

pub const TARGETS: [Target; 7] = [
    Target { kind: "sde", make: |random| mixed(&MODELS, random), read: read_model },
    Target { kind: "ode", make: |random| mixed(&XPPAUT_FILES, random), read: read_xppaut },
    Target { kind: "xml", make: |random| mixed(&SBML_FILES, random), read: read_sbml },
    Target { kind: "tex", make: |random| mixed(&LATEX_FILES, random), read: read_latex },
    Target { kind: "csv", make: |random| mixed(&TABLES, random), read: read_recording },
    Target { kind: "link", make: make_link, read: read_link },
    Target { kind: "eigendrift", make: make_saved_run, read: read_saved_run },
];

/// Choices with which a link's run reaches its last step before it is stopped.
const SMALL_RUN: [(&str, usize); 7] = [
    ("stationary_points", 4096),
    ("training_points", 64),
    ("reference_points", 256),
    ("forward_paths", 2048),
    ("backward_paths", 16),
    ("adam_iterations", 2),
    ("polish_iterations", 2),
];

static MODELS: LazyLock<Vec<String>> = LazyLock::new(|| {
    gallery::names().filter_map(gallery::text).map(String::from).chain(samples("notations", "sde")).collect()
});

static XPPAUT_FILES: LazyLock<Vec<String>> = LazyLock::new(|| samples("xpp", "ode"));
static SBML_FILES: LazyLock<Vec<String>> = LazyLock::new(|| samples("notations", "xml"));
static LATEX_FILES: LazyLock<Vec<String>> = LazyLock::new(|| samples("notations", "tex"));

/// The texts of the files with this `extension` in a `folder` of tests/.
fn samples(folder: &str, extension: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder)).unwrap();
    let paths =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().unwrap() == extension);
    let mut texts: Vec<_> = paths.map(|path| fs::read_to_string(path).unwrap()).collect();
    texts.sort();
    texts
}

/// One rough oscillation, in several layouts.
static TABLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let table = |head: &str, rows: u32, row: fn(u32, f64) -> String| {
        let value = |index: u32| (0.6 * f64::from(index) + f64::from(index * index % 13) / 9.0).sin();
        (0..rows).fold(head.to_owned(), |text, index| text + &row(index, value(index)) + "\n")
    };
    vec![
        table("t,x\n", 400, |index, x| format!("{index},{x:.3}")),
        table("", 200, |_, x| format!("{x:e} {}", x * x)),
        table("sep=;\ntrial;time (s);\"v\"\n", 90, |index, x| {
            format!("{};{},5;{x:.2}", index / 30, index % 30).replace('.', ",")
        }),
        table("# Counts\nyear\tmonth\tn\n", 48, |index, x| {
            format!("{}\t{}\t{x}", 1990 + index / 12, index % 12 + 1)
        }),
        table("date,x\n", 28, |index, x| format!("2024-02-{:02}T12:00:00+01:00,{x:.1}", index + 1)),
        table("day|clock|x\n", 24, |index, x| format!("13/01/2024|{index}:30|({:.1})", x.abs())),
    ]
});

static SAVED_RUN: LazyLock<Value> = LazyLock::new(|| {
    json!(SavedRun::from_text(include_str!("../../tests/stored/saved-1/run.eigendrift")).unwrap())
});

fn mixed(samples: &[String], random: &mut Random) -> String {
    let (sample, donor) = (pick(samples, random), pick(samples, random));
    mutate::text(sample, donor, random)
}

/// The stored run as a link that makes a few of its choices, changed.
fn make_link(random: &mut Random) -> String {
    let report = &SAVED_RUN["report"];
    let mut choices = report["choices"].as_object().unwrap().clone();
    choices.retain(|_, _| random.random_ratio(1, 2));
    choices.extend(SMALL_RUN.map(|(name, count)| (name.to_owned(), json!(count))));
    let settings = json!({ "effort": "quick", "modes": random.random_range(1..3), "choices": choices });
    let mut payload = json!({ "model": report["model"], "settings": settings, "view": { "axes": [0, 1] } });
    mutate::json(&mut payload["settings"]["choices"], random);
    if random.random_ratio(1, 3) {
        mutate::json(&mut payload, random);
    }
    let deflated = miniz_oxide::deflate::compress_to_vec(payload.to_string().as_bytes(), 1);
    let body = format!("v1.{}", URL_SAFE_NO_PAD.encode(deflated));
    format!("{body}.{:.8}", format!("{:x}", Sha256::digest(&body)))
}

fn make_saved_run(random: &mut Random) -> String {
    let mut run = SAVED_RUN.clone();
    mutate::json(&mut run, random);
    // The eigenvalue stands twice, and a change to one copy alone is refused.
    if let (Some(lambda1), true) = (run.pointer("/report/lambda1").cloned(), random.random()) {
        run.pointer_mut("/report/modes/0").into_iter().for_each(|first| *first = lambda1.clone());
    }
    let run = run.to_string();
    format!(r#"{{"eigendrift_run":1,"sha256":"{:x}","run":{run}}}"#, Sha256::digest(&run))
}

/// A run may be refused, but one that ends must open again.
fn compute(model: &Model, settings: &Settings, stop: Option<&Stop>) {
    if let Some(Ok(solution)) = stop.map(|stop| eigendrift::run(model, settings, &mut |_: Event| {}, stop)) {
        let run = SavedRun::new(solution, Default::default());
        SavedRun::from_text(&run.to_text()).expect("a finished run opens again");
    }
}

fn read_model(text: &str, stop: Option<&Stop>) -> bool {
    let Ok(model) = Model::parse(text) else { return false };
    let own = model.parameters().iter().map(|parameter| (parameter.name.clone(), parameter.value)).collect();
    let again = model.with_parameters(&own).expect("a model accepts its own values");
    assert_eq!((again.states(), again.parameters()), (model.states(), model.parameters()));
    if let Some(noisy) = model.text_with_added_noise() {
        Model::parse(&noisy).expect("added noise leaves a model sound");
    }
    let mut settings = Settings::default();
    settings.effort = Effort::Quick;
    compute(&model, &settings, stop);
    true
}

fn read_xppaut(file: &str, stop: Option<&Stop>) -> bool {
    let Ok(done) = Translation::from_xppaut("sample", file, &|_| Ok(file.to_owned())) else { return false };
    assert!(read_model(&done.with_noise.unwrap_or(done.text), stop), "a translation is a model");
    true
}

fn read_sbml(file: &str, stop: Option<&Stop>) -> bool {
    let Ok(done) = Translation::from_sbml("sample", file) else { return false };
    assert!(read_model(&done.text, stop), "a translation is a model");
    true
}

fn read_latex(snippet: &str, stop: Option<&Stop>) -> bool {
    Translation::from_latex(snippet).is_ok_and(|done| read_model(&done.text, stop))
}

fn read_recording(text: &str, stop: Option<&Stop>) -> bool {
    let Ok((recording, _)) = Recording::read(text, &ReadOptions::default()) else { return false };
    let Recording { names, step, segments, .. } = recording.clone();
    Recording::new(names, step, segments).expect("what was read is a recording");
    if let Some(stop) = stop {
        drop(eigendrift::series(&recording, &SeriesSettings::default(), &mut |_| {}, stop));
    }
    true
}

fn read_link(fragment: &str, stop: Option<&Stop>) -> bool {
    let Ok(link) = Link::decode(fragment) else { return false };
    assert_eq!(link.encode().and_then(|again| Link::decode(&again)).as_ref(), Ok(&link));
    if let Some(Ok(model)) = stop.filter(|_| link.check_limits().is_ok()).map(|_| Model::parse(&link.model)) {
        compute(&model, &link.settings, stop);
    }
    true
}

fn read_saved_run(text: &str, stop: Option<&Stop>) -> bool {
    let Ok(run) = SavedRun::from_text(text) else { return false };
    assert!(SavedRun::from_text(&run.to_text()).as_ref() == Ok(&run), "a run that opens is saved unchanged");
    let (SavedRun { report, fields, .. }, mut grid) = (&run, GridOptions::default());
    grid.nodes = Some(3);
    drop(Dataset::on_grid(report, fields, 1, &grid));
    let Some(stop) = stop else { return true };
    let mut coarse = CrossCheckOptions::default();
    coarse.grid = Some(32);
    // One use for each input, so that more inputs are tried.
    match Sha256::digest(text)[0] % 4 {
        0 => Illustration::of_run(&run, 1, &grid).iter().flatten().for_each(|figure| drop(figure.to_svg())),
        1 => drop(eigendrift::cross_check(report, fields, &coarse, stop)),
        2 => drop(Trajectory::simulate(report, fields, 1, &SimulationOptions::default(), stop)),
        _ => drop(Lemma::measure(report, fields, stop)),
    }
    true
}
