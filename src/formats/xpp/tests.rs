//! Translations against the values that XPPAUT 6.11 gave, and refusals.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::formats::translation::Translation;
use crate::model::{Boundary, Model, ModelErrors};

fn translate(file: &str) -> Result<Translation, ModelErrors> {
    let include = |name: &str| match name {
        "rates.inc" => Ok("par k=3\ndone\n".to_owned()),
        "loop.inc" => Ok("#include loop.inc".to_owned()),
        _ => Err("not found".to_owned()),
    };
    Translation::from_xppaut("Title", file, &include)
}

fn model(file: &str) -> Model {
    Model::parse(&translate(file).unwrap().text).unwrap()
}

/// Compares one Euler step of length 1, in which the `wiener` variables have the values `kicks`.
fn assert_step(file: &str, kicks: &[f64], expected: &[f64]) {
    let model = model(file);
    let start: Vec<f64> = model.states.iter().map(|state| state.start.unwrap_or(0.0)).collect();
    let mut end = start.clone();
    for (column, weight) in [(&model.drift, &1.0)].into_iter().chain(model.noise.iter().zip(kicks)) {
        end.iter_mut().zip(model.graph.scalar(column).evaluate(&start)).for_each(|(x, f)| *x += weight * f);
    }
    // XPPAUT keeps its output in single precision.
    let agree = end.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2e-7 * b.abs());
    assert!(agree && end.len() == expected.len(), "{end:?}\n{}", model.text);
}

#[test]
fn one_step_is_xppauts() {
    let operators = [60.781666, 0.6, 6.7, 7.7, -359.9, -9.3, 6.793931, 5.3718424, 4.7, 10.533334];
    assert_step(include_str!("../../../tests/xpp/operators.ode"), &[], &operators);
    let arrays = [8.8666668, 5.4931054, 1.4666667, 0.55631465, 0.61666667, 7.7068944];
    assert_step(include_str!("../../../tests/xpp/arrays.ode"), &[], &arrays);
    assert_step(include_str!("../../../tests/xpp/names.ode"), &[0.3, -0.7], &[5.775, -3.3]);
}

#[test]
fn every_way_to_write_a_model_gives_the_same_step() {
    for file in [
        "PARAMETERS K = 3 ; B\r\nDX / DT = K*X + B\r\nINITIAL X=1\r\nDONE\r\ny'=",
        "\u{feff}% comment\rp\tk=3[0, 5]\r x’ = k *\\ \r x # comment\rx( 0 ) = k/3",
        "#include rates.inc\nx'=a\na=f(x)\nf(s)=b*s\nb=k\ni x(0)=1",
        "n k=3.0<1,4>\nx'=-k*-x^+1\nx(0)=7\ninit x=1",
    ] {
        assert_step(file, &[], &[4.0]);
    }
}

#[test]
fn the_text_keeps_names_comments_ranges_and_folds() {
    let file = "# Rotor\npar Drive=1.5[0..3], s=.1\nw n\n\nTheta'=drive-sin(THETA)-s*n # phase\n\
                @ fold=theta,tor_per=6.2832,s1=s,slo1=0,shi1=1";
    let expected = "# Rotor\nDrive = 1.5 in [0, 3]\ns = 0.1 in [0, 1]\n# wiener n is dW1\n\n\
                    dTheta = (Drive - sin(Theta)) dt - s dW1  # phase\n\
                    # @ fold=theta,tor_per=6.2832,s1=s,slo1=0,shi1=1\n\nTheta in [0, 2*pi] periodic\n";
    assert_eq!(translate(file).unwrap().text, expected);
    assert_eq!(model(file).states[0].boundary, Boundary::Periodic);
}

#[test]
fn a_plot_window_is_used_only_if_it_frames_the_cycle() {
    let file = include_str!("../../../tests/xpp/stuart-landau.ode");
    assert_eq!(model(file).states[0].window, Some([-2.0, 2.0]));
    for (old, new) in [("xhi=2", "xhi=0.5"), ("yhi=2", "yhi=50"), ("xp=x", "xp=t")] {
        assert!(model(&file.replace(old, new)).states.iter().all(|state| state.window.is_none()), "{new}");
    }
}

#[test]
fn whatever_is_left_out_is_noted_with_its_line() {
    let file = "x'=-x+a*sin(t)\np a=0\naux y=t\nset s {a=1}\nb x-x'\n@ dt=1\nw n\nz=t\nx(0)=ran(1)\nfoo bar\n\
                p c=1/2\n# y'=\\\n1\nd\nmore";
    let notes = translate(file).unwrap().notes;
    let lines: Vec<&str> = notes.iter().map(|note| note.split(':').next().unwrap()).collect();
    assert_eq!(lines, (2..=12).chain([14]).map(|line| format!("line {line}")).collect::<Vec<_>>());
    assert!(
        model(file).parameters.iter().all(|parameter| parameter.name != "a"),
        "setting it would do nothing"
    );
}

#[test]
fn noise_that_is_off_is_named_and_sized() {
    // A cycle of radius 100 and period 2π: a twentieth of its width in one period is a noise of 4.
    let cycle = "r=1-(x^2+y^2)/1e4\nx'=r*x-y+KICK\ny'=r*y+x\ninit x=50\npar other=0,D=0\nwiener n\n";
    let silent = translate(&cycle.replace("KICK", "other")).unwrap();
    let noisy = Model::parse(&silent.with_noise.unwrap()).unwrap();
    assert!(silent.switches.is_empty() && noisy.wiener_processes() == 2);
    assert!(noisy.parameters[2..].iter().all(|sigma| (sigma.value - 4.0).abs() < 0.3), "{}", noisy.text);

    let off = translate(&cycle.replace("KICK", "other+sqrt(2*d)*n")).unwrap();
    assert!(matches!(&off.switches[..], [(name, 7.0..9.0)] if name == "D"), "{:?}", off.switches);
    assert_eq!(Model::parse(&off.with_noise.unwrap()).unwrap().wiener_processes(), 1);

    let filtered = translate(&(cycle.replace("KICK", "z") + "z'=-z+d*n")).unwrap();
    assert_eq!(filtered.switches, [("D".to_owned(), 0.1)], "`z` has no swing to size the noise by");

    let partly = translate("w m,n\np s=0\nx'=m-x+s*n").unwrap();
    assert!(partly.with_noise.is_none() && partly.notes[0].contains("`s` is 0"));
}

#[test]
fn a_timed_stimulus_is_read_for_the_long_run() {
    for (drive, step) in [("a*heav(t-10)", 0.3), ("a*heav(t-10)*heav(20-t)+1", 1.0), ("soft(t-5)", 1.0)] {
        let file = format!("par a=0.3\nsoft(u)=1/(1+exp(-u))\ndrive={drive}\nx'=drive");
        assert_step(&file, &[], &[step]);
        assert!(
            translate(&file)
                .unwrap()
                .notes
                .iter()
                .any(|note| note.starts_with("line 3") && note.contains("t → ∞"))
        );
    }
    assert_eq!(model("par a=0\nx'=a*heav(t-1)").parameters.len(), 1, "a stimulus of size 0 can be set");
    assert_eq!(model("par a=1\nx'=a*sin(t)").states.len(), 2);
}

#[test]
fn what_the_author_meant_is_read_and_noted_where_xppaut_differs() {
    for (file, words) in [
        ("x'=3\nx(0)=1[-3,3]", "range after a start"),
        ("x'=4\npar x(0)=1.5", "no start from a `par` line"),
        ("5ht'=5ht+2e0\ninit 5HT=1", "`n5ht`"),
        ("x[1...1]'=4\np c= 4", "reads it as 0"),
        ("# C:\\models\nx'=4", "line 1: XPPAUT would join"),
        ("# see below \\\nx'=4", "line 1: XPPAUT would join"),
        ("# y'=1+\\\n2\nx'=2+\\\n2", "takes in the next line"),
    ] {
        assert_step(file, &[], &[4.0]);
        let notes = translate(file).unwrap().notes;
        assert!(notes.len() == 1 && notes[0].contains(words), "{file}: {notes:?}");
    }
}

#[test]
fn all_refusals_come_at_once() {
    let file =
        "x'=delay(x,1)+a+z\na=ran(1)*k\nglobal 1 x {x=0}\ny'=t*x\nmarkov z 2\n{0} {1}\n{1} {0}\ninit z=1";
    let errors = translate(file).unwrap_err().errors;
    assert_eq!(errors.iter().map(|error| error.line).collect::<Vec<_>>(), [1, 2, 2, 3, 4, 5], "{errors:?}");
}

#[test]
fn refusals_give_the_name_and_the_line() {
    let doubling: String = (1..40).map(|n| format!("\nf{n}(a)=f{0}(a)+f{0}(a)", n - 1)).collect();
    let nested = format!("y'={}x", "(".repeat(100_000));
    for (second_line, words) in [
        ("global 1 x-1 {x=0}", "`global`"),
        ("markov z 2\n{0} {1}\n{1} {0}", "`markov`"),
        ("y'=delay(x,1)", "`delay`"),
        ("y(t)=int{exp(-t)#x}", "integral"),
        ("y'=int[.5]{1#x}", "integral"),
        ("volt y=x", "integral"),
        ("f=a*g(t)\ny'=f\np a=1\ng(u)=sin(u^2)", "the time `t`"),
        ("y(t+1)=x", "map"),
        ("@ METHOD = Discrete", "map"),
        ("0=x-1", "algebraic"),
        ("solv y=1", "`solve`"),
        ("special k=conv(even,2,1,w,x)", "`special`"),
        ("table f f.tab\ny'=f(x)", "`table`"),
        ("y'=normal(0,1)", "`normal`"),
        ("y'=besselj(0,x)", "`besselj`"),
        ("f(s)=s^2\ny'=f(n)\nw n", "nonlinearly"),
        ("y'=x/k\nk=1+n\nw n", "nonlinearly"),
        ("!k=x\ny'=k", "`!k`"),
        ("k=k+1\ny'=k", "itself"),
        ("par X=1", "line 1"),
        ("init y=1", "no equation"),
        ("y'=1/k\np k=0", "zero"),
        ("y[1..2]'=[j/2]", "not an index"),
        ("#include missing.inc", "not found"),
        ("#include loop.inc", "without end"),
        ("y[1..40]'=1", "41 states"),
        ("y[1..30000]'=1", "too large"),
        ("y'=sum(1,1e9)of(x)", "too large"),
        (&format!("y'=f39(n)\nw n\nf0(a)=a{doubling}"), "too large"),
        (&nested, "nested"),
    ] {
        let errors = translate(&format!("x'=-x\n{second_line}")).unwrap_err().errors;
        assert!(errors.len() == 1 && errors[0].message.contains(words), "{words}: {errors:?}");
        assert!(errors[0].line == 2 || second_line.contains("f39"), "{words}: {errors:?}");
    }
}

const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\nx'=",
    "\ny[1..2]'=",
    "\nf(a)=",
    "\nk=",
    "\n!q=",
    "\npar a=",
    "\nw n",
    "\ninit x=",
    "\n%[1..2]\n",
    "\ntable h % 3 0 1 ",
    "\n@ fold=x,tor_per=",
    "x",
    "a",
    "n",
    "k",
    "t",
    "i'",
    "0",
    "1",
    "2.5",
    "1e308",
    "+",
    "-",
    "*",
    "/",
    "^",
    "<",
    "&",
    "(",
    ")",
    ",",
    "[j]",
    "[",
    "]",
    "..",
    "f(",
    "h(",
    "mod(",
    "shift(x,",
    "sum(0,2)of(",
    "if(x)then(",
    ")else(",
    "not",
    "\\",
    "#",
    " ",
    "é",
    "=",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_damage_gives_a_model_or_errors_within_the_file(
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(PIECES)), 1..5),
    ) {
        let mut pieces = vec!["par a=", "2", "\nw n", "\nf(a)=", "a", "*", "x", "\nx'=", "f(", "n", ")", "-", "x"];
        edits.iter().for_each(|(place, piece)| pieces.insert(place.index(pieces.len() + 1), piece));
        let file = pieces.concat();
        match translate(&file) {
            Ok(done) => prop_assert!(Model::parse(&done.with_noise.unwrap_or(done.text)).is_ok()),
            Err(found) => prop_assert!(found.errors.iter().all(|error| error.line <= file.lines().count())),
        }
    }
}
