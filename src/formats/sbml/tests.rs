//! Small files against drifts worked out by hand from SBML's rules.

use std::f64::consts::TAU;

use crate::formats::translation::Translation;
use crate::model::{Model, State};

/// MathML from a formula in prefix form, such as `(times k X)`. A word is a number, `t` or a name.
fn math(formula: &str) -> String {
    let spaced = formula.replace('(', " (").replace(')', " ) ");
    let element = |word: &str| match word.strip_prefix('(') {
        Some("delay") => {
            r#"<apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/delay"/>"#.to_owned()
        }
        Some("f") => "<apply><ci>f</ci>".to_owned(),
        Some(operator) => format!("<apply><{operator}/>"),
        None if word == ")" => "</apply>".to_owned(),
        None if word == "t" => {
            r#"<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>"#.to_owned()
        }
        None if word.parse::<f64>().is_ok() => format!("<cn> {word} </cn>"),
        None => format!("<ci> {word} </ci>"),
    };
    format!("<math>{}</math>", spaced.split_whitespace().map(element).collect::<String>())
}

/// A file with one line for each list. Formulas stand in braces.
fn file(lists: &[(&str, &str)]) -> String {
    let list = |(name, items): &(&str, &str)| format!("<listOf{name}>{items}</listOf{name}>\n");
    let whole = format!(
        "<sbml level='2' version='4'><model id='m'>\n{}</model></sbml>",
        lists.iter().map(list).collect::<String>()
    );
    whole
        .split(['{', '}'])
        .enumerate()
        .map(|(place, part)| if place % 2 == 1 { math(part) } else { part.to_owned() })
        .collect()
}

fn reaction(attributes: &str, sides: [&str; 2], law: &str) -> String {
    let side = |names: &str| {
        names.split_whitespace().map(|it| format!("<speciesReference species='{it}'/>")).collect::<String>()
    };
    let [reactants, products] = sides.map(side);
    format!(
        "<reaction {attributes}><listOfReactants>{reactants}</listOfReactants><listOfProducts>{products}</listOfProducts>\
         <kineticLaw>{law}</kineticLaw></reaction>"
    )
}

fn read(file: &str) -> (Model, String) {
    let translation = Translation::from_sbml("Title", file).unwrap_or_else(|errors| panic!("{errors}"));
    (Model::parse(&translation.text).unwrap(), translation.notes.join("\n"))
}

fn assert_at_start(model: &Model, names: &[&str], start: &[f64], drift: &[f64]) {
    let own: Vec<f64> = model.states.iter().flat_map(|state| state.start).collect();
    let found = [own.clone(), model.drift_at(&own).unwrap()].concat();
    assert_eq!(State::names(&model.states), names);
    assert!(
        found.iter().zip([start, drift].concat()).all(|(a, b)| (a - b).abs() < 1e-12),
        "{found:?}\n{}",
        model.text
    );
}

const CELL: (&str, &str) = ("Compartments", "<compartment id='cell' size='1'/>");
const X: (&str, &str) = ("Species", "<species id='X' compartment='cell' initialConcentration='2'/>");

#[test]
fn amounts_concentrations_and_rules_follow_sbml() {
    let local = "{(f k (times A C))}<listOfParameters><parameter id='k' value='3'/></listOfParameters>";
    let reactions = [
        reaction("id='make' reversible='false'", ["S", "A A"], "{(times in k S)}"),
        reaction("id='move' reversible='false'", ["A", "B C"], local),
        reaction("id='lose' reversible='false'", ["B C", "Waste"], "{(times B half)}"),
    ];
    let (model, notes) = read(&file(&[
        (
            "FunctionDefinitions",
            "<functionDefinition id='f'><math><lambda><bvar><ci>a</ci></bvar><bvar><ci>k</ci></bvar>\
          <apply><divide/><ci>k</ci><ci>a</ci></apply></lambda></math></functionDefinition>",
        ),
        (
            "UnitDefinitions",
            "<unitDefinition id='time'><listOfUnits><unit kind='second' multiplier='3600'/></listOfUnits></unitDefinition>",
        ),
        ("Compartments", "<compartment id='in' size='2'/><compartment id='out' size='4'/>"),
        (
            "Species",
            "<species id='S' compartment='in' initialAmount='10' boundaryCondition='true'/>\
          <species id='A' compartment='in' initialAmount='6'/><species id='B' compartment='out'/>\
          <species id='C' compartment='out' initialConcentration='2' hasOnlySubstanceUnits='true'/>\
          <species id='Waste' compartment='out' initialAmount='0'/>",
        ),
        (
            "Parameters",
            "<parameter id='k' value='0.7'/><parameter id='half'/><parameter id='size' value='1'/>",
        ),
        ("InitialAssignments", "<initialAssignment symbol='B'>{(plus A half)}</initialAssignment>"),
        (
            "Rules",
            "<assignmentRule variable='half'>{(divide size 2)}</assignmentRule><rateRule variable='size'>{(minus A size)}</rateRule>",
        ),
        ("Reactions", &reactions.concat()),
    ]));
    // The rates are 7, 8 and 1.75. 4 B − C is conserved.
    assert_at_start(&model, &["A", "B", "size_"], &[3.0, 3.5, 1.0], &[3.0, 6.25 / 4.0, 2.0]);
    assert!(
        model.time_unit() == Some("h")
            && notes.contains("`Waste` acts on nothing")
            && notes.contains("`C` is no state"),
        "{notes}"
    );
}

#[test]
fn a_growing_compartment_dilutes_its_species() {
    let (model, _) = read(&file(&[
        ("Compartments", "<compartment id='cell' size='4' constant='false'/>"),
        X,
        ("Rules", "<rateRule variable='cell'>{(minus 5 cell)}</rateRule>"),
        ("Reactions", &reaction("id='r'", ["X", ""], "{(minus (times X X) 1)}")),
    ]));
    assert_at_start(&model, &["X_amount", "cell"], &[8.0, 4.0], &[-3.0, 1.0]);
}

#[test]
fn each_direction_of_a_law_gets_its_noise() {
    for (attributes, law, rates, said) in [
        ("", "(times cell (minus (times 3 X) (times X X)))", &[6.0, 4.0][..], "is split"),
        ("", "(divide (times 2 (minus 3 X)) (plus 1 X))", &[2.0 / 3.0], "one way"),
        ("reversible='false'", "(minus 1 X)", &[1.0, 2.0], "is split"),
        ("", "(ln (divide 1 X))", &[0.0, std::f64::consts::LN_2], "net rate only"),
    ] {
        let law = reaction(&format!("id='r' {attributes}"), ["", "X"], &format!("{{{law}}}"));
        let (model, notes) = read(&file(&[CELL, X, ("Reactions", &law)]));
        assert_eq!(model.graph.scalar(&model.rates).evaluate(&[2.0]), rates, "{}", model.text);
        assert!(notes.contains(said), "{notes}");
    }
}

#[test]
fn the_size_gives_the_phase_a_memory_of_thirty_cycles() {
    // A circle of radius 1 round (9, 9), run once in 2π. Each species has a noise of variance 2/size in all, so
    // Re λ1 is −1/size.
    let radial = "(minus 1 (plus (power (minus X 9) 2) (power (minus Y 9) 2)))";
    let laws = [("X", "(minus 9 Y)"), ("Y", "(minus X 9)")].map(|(own, turn)| {
        let law = format!("{{(plus 1 (times 0.5 (plus {turn} (times (minus {own} 9) {radial}))))}}");
        let back = law.replacen("plus", "minus", 1);
        reaction(&format!("id='up{own}' reversible='false'"), ["", own], &law)
            + &reaction(&format!("id='down{own}' reversible='false'"), [own, ""], &back)
    });
    let species = "<species id='X' compartment='cell' initialAmount='9.5'/><species id='Y' compartment='cell' initialAmount='9'/>";
    let (model, notes) = read(&file(&[CELL, ("Species", species), ("Reactions", &laws.concat())]));
    let size = &model.parameters[0];
    assert!(
        size.name == "size"
            && (size.value / (30.0 * TAU) - 1.0).abs() < 0.03
            && notes.contains("about 30 cycles"),
        "{}",
        model.text
    );
}

const DECAY: (&str, &str) = ("Rules", "<rateRule variable='X'>{(minus k X)}</rateRule>");
const K: (&str, &str) = (
    "Parameters",
    "<parameter id='k' value='1' constant='false'/><parameter id='shown' value='0' constant='false'/>",
);

fn event(trigger: &str, target: &str, value: &str) -> String {
    format!(
        "<event id='e'><trigger>{{{trigger}}}</trigger><listOfEventAssignments>\
         <eventAssignment variable='{target}'>{{{value}}}</eventAssignment></listOfEventAssignments></event>"
    )
}

#[test]
fn what_cannot_matter_in_the_long_run_is_left_out_with_a_note() {
    let events = [
        event("(gt t 9)", "k", "5"),
        event("(geq t 3)", "k", "7"),
        event("(lt 4 t)", "X", "0"),
        event("(gt X 1)", "shown", "X"),
    ];
    let rules = format!("{}<algebraicRule>{{(minus shown X)}}</algebraicRule>", DECAY.1);
    let (model, notes) = read(&file(&[
        CELL,
        X,
        K,
        ("Rules", &rules),
        ("Events", &events.concat()),
        ("Constraints", "<constraint/>"),
    ]));
    assert_at_start(&model, &["X"], &[2.0], &[3.0]);
    for words in [
        "5: an algebraic",
        "6: `k` has the value",
        "6: an event that kicks",
        "6: an event that changes nothing",
        "7: a constraint",
        "is given some",
    ] {
        assert!(notes.contains(words), "{words}: {notes}");
    }
    assert_eq!(model.wiener_processes(), 1);
}

#[test]
fn refusals_give_the_name_and_the_line() {
    let doubling = "<functionDefinition id='f'><math><lambda><bvar><ci>a</ci></bvar><apply><ci>f</ci><ci>a</ci></apply></lambda></math></functionDefinition>";
    let rule = |formula: &str| format!("<rateRule variable='X'>{{{formula}}}</rateRule>");
    for (list, items, words) in [
        ("Events", event("(gt X 1)", "X", "0"), "event `e`"),
        ("Events", event("(gt t 1)", "k", "X"), "not known beforehand"),
        ("Rules", rule("(delay X 1)"), "`delay`"),
        ("Rules", rule("(times X t)"), "`t`"),
        ("Rules", rule("(gamma X)"), "`gamma`"),
        ("Rules", rule("(times X nothing)"), "`nothing` is not defined"),
        ("Rules", rule("(times X k)") + "<algebraicRule>{(minus k X)}</algebraicRule>", "algebraic"),
        ("Rules", rule(&format!("{}X{}", "(minus ".repeat(5000), ")".repeat(5000))), "200 levels"),
        ("Rules", rule(&format!("(plus {})", "X ".repeat(5000))), "2000 terms"),
        ("Rules", "<rateRule a=1/>".to_owned(), "well-formed"),
        ("Reactions", reaction("id='r' fast='true'", ["X", ""], "{X}"), "fast reaction"),
        ("Reactions", reaction("id='r'", ["X", ""], ""), "no rate law"),
        ("FunctionDefinitions", doubling.to_owned(), "levels"),
    ] {
        let others = match list {
            "Events" => DECAY.1.to_owned(),
            "FunctionDefinitions" => rule("(f X)"),
            _ => String::new(),
        };
        let errors = Translation::from_sbml("", &file(&[(list, &items), CELL, X, K, ("Rules", &others)]))
            .unwrap_err()
            .errors;
        assert!(
            matches!(&errors[..], [only] if only.line == 2 && only.message.contains(words)),
            "{words}: {errors:?}"
        );
    }
    let counted = reaction("id='r'", ["X", ""], "{X}").replace("species='X'", "id='n' species='X'");
    let delayed = "<assignmentRule variable='n'>{(delay X 1)}</assignmentRule>";
    for (text, words) in [
        (&*file(&[CELL, X, ("Rules", delayed), ("Reactions", &counted)]), "`delay`"),
        ("<!DOCTYPE a [<!ENTITY b 'c'>]><sbml/>", "entities"),
        ("<sbml level='1'><model/></sbml>", "Level 1"),
        ("<sbml level='3' comp:required='true'><model/></sbml>", "package `comp`"),
        ("<html/>", "not SBML"),
        ("<sbml level='3'><model/></sbml>", "nothing in the model changes"),
    ] {
        assert!(Translation::from_sbml("", text).unwrap_err().to_string().contains(words), "{words}");
    }
}
