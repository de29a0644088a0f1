//! Labels for the units of time and of species, where a file states them in a common form.

use super::read::id;
use super::xml::Element;

const TIMES: [(f64, &str); 5] = [(1e-3, "ms"), (1.0, "s"), (60.0, "min"), (3600.0, "h"), (86_400.0, "d")];
const PREFIXES: [(f64, &str); 5] = [(1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"), (1e-12, "p")];

/// How many of the base unit `kind` make the unit `name`.
fn multiple(model: &Element, name: &str, kind: &str) -> Option<f64> {
    let Some(definition) = model.items("listOfUnitDefinitions").iter().find(|it| id(it) == name) else {
        return (name == kind).then_some(1.0);
    };
    let [unit] = definition.items("listOfUnits") else { return None };
    let number =
        |attribute: &str, default: f64| unit.get(attribute).map_or(Some(default), |it| it.parse().ok());
    let is_plain = unit.get("kind") == Some(kind) && number("exponent", 1.0)? == 1.0;
    is_plain.then_some(number("multiplier", 1.0)? * 10_f64.powf(number("scale", 0.0)?))
}

fn label(value: f64, table: &[(f64, &'static str)]) -> Option<&'static str> {
    table.iter().find(|entry| (value / entry.0 - 1.0).abs() < 1e-6).map(|entry| entry.1)
}

/// Level 2's default, the second, is seldom what the author meant, so it gives no label.
pub fn of_time(model: &Element) -> Option<&'static str> {
    label(multiple(model, model.get("timeUnits").unwrap_or("time"), "second")?, &TIMES)
}

pub fn of_species(model: &Element, species: &Element, is_concentration: bool) -> Option<String> {
    let substance = species.get("substanceUnits").or(model.get("substanceUnits")).unwrap_or("substance");
    let moles = multiple(model, substance, "mole")?;
    if !is_concentration {
        return Some(format!("{}mol", label(moles, &PREFIXES)?));
    }
    let compartment =
        model.items("listOfCompartments").iter().find(|it| it.get("id") == species.get("compartment"))?;
    let volume = compartment.get("units").or(model.get("volumeUnits")).unwrap_or("volume");
    let is_default =
        volume == "volume" && model.items("listOfUnitDefinitions").iter().all(|it| id(it) != volume);
    let litres = if is_default { 1.0 } else { multiple(model, volume, "litre")? };
    Some(format!("{}M", label(moles / litres, &PREFIXES)?))
}
