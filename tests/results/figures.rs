//! Figures for print, as the command line writes them.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use eigendrift::Link;

use super::{Desk, SINK};

/// What stands between `from` and the next `to`.
fn between<'a>(text: &'a str, from: &str, to: &str) -> &'a str {
    text.split_once(from).and_then(|(_, rest)| rest.split_once(to)).unwrap_or_else(|| panic!("no {from}")).0
}

fn number(element: &str, attribute: &str) -> f64 {
    between(element, &format!(" {attribute}=\""), "\"").trim_end_matches("mm").parse().unwrap()
}

fn export(options: &str, name: &str) -> String {
    let desk = Desk::new();
    desk.expect(0, &format!("export sink.eigendrift --figures out {options}"));
    desk.read(&format!("out/{name}.svg"))
}

#[test]
fn a_figure_has_the_width_and_the_type_that_were_asked_for() {
    for (options, width, size) in [("", 85.0, 8.0), ("--width 120 --type-size 10", 120.0, 10.0)] {
        let svg = export(options, "q-phase");
        assert!(svg.contains(&format!(" width=\"{width}mm\"")));
        let points: f64 = between(&svg, "viewBox=\"0 0 ", " ").parse().unwrap();
        assert!((points / 72.0 * 25.4 - width).abs() < 0.05, "{points} pt");
        let tick = svg.lines().find(|line| line.ends_with(">π</text>")).unwrap();
        assert_eq!(number(tick, "font-size"), size);
        let elements = svg.lines().filter(|line| !line.starts_with("</")).count();
        assert!(elements < 60, "{elements} elements");
    }
}

#[test]
fn each_isochron_is_one_path_of_one_phase() {
    let svg = export("", "q-phase");
    let map = svg.lines().find(|line| line.starts_with("<image")).unwrap();
    let [left, top, width, height] = ["x", "y", "width", "height"].map(|name| number(map, name));
    let [[x0, x1], [y0, y1]] = [0, 1].map(|axis| SINK.report.states[axis].window.unwrap());
    let paths: Vec<&str> = between(&svg, "<g id=\"isochrons\">\n", "\n</g>").lines().collect();
    let twelfths = paths.iter().map(|path| {
        let points = between(path, "<path d=\"M", "\"").split(['M', 'L']).map(|pair| {
            let [u, v] =
                <[&str; 2]>::from(pair.split_once(',').unwrap()).map(|it| it.parse::<f64>().unwrap());
            vec![x0 + (x1 - x0) * (u - left) / width, y1 - (y1 - y0) * (v - top) / height]
        });
        let values = SINK.fields.evaluate(1, &points.collect::<Vec<_>>()).unwrap();
        let levels: Vec<f64> = values
            .iter()
            .filter(|at| at.q.norm() > 0.3)
            .map(|at| 12.0 * (at.q.arg() + PI) / TAU - 0.5)
            .collect();
        assert!(levels.len() > 10 && levels.iter().all(|level| (level - levels[0].round()).abs() < 0.03));
        levels[0].round() as usize
    });
    assert_eq!((paths.len(), twelfths.collect::<BTreeSet<_>>().len()), (12, 12));
    assert!(paths[0].contains("#1d2430"));
    assert!(between(&export("--isochrons light", "q-phase"), "id=\"isochrons\"", "</g>").contains("#ffffff"));
}

#[test]
fn a_mask_leaves_nothing_half_drawn() {
    use base64::Engine;
    let faint_share = |options: &str| {
        let data = between(&export(options, "q-phase"), "base64,", "\"").to_owned();
        let file = std::io::Cursor::new(base64::engine::general_purpose::STANDARD.decode(data).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        let count = |wanted: fn(u8) -> bool| pixels.chunks(4).filter(|pixel| wanted(pixel[3])).count();
        [count(|alpha| alpha == 0), count(|alpha| alpha != 0 && alpha != 255)]
    };
    let ([blank, masked_faint], [faded_blank, faint]) = (faint_share(""), faint_share("--fade"));
    assert!(blank > 0);
    assert_eq!([masked_faint, faded_blank, faint], [0, 0, blank]);
}

#[test]
fn panels_have_letters_and_share_a_colour_bar_where_one_will_do() {
    for (names, bars, label) in [
        ("q-phase,p-phase", 1, "(b) arg P<"),
        ("q-real,q-imaginary", 1, "(b) Im Q<"),
        ("q-modulus,p-modulus", 2, "(b)<"),
    ] {
        let svg = export(&format!("--width 170 --panels {names}"), &names.replace(',', "+"));
        assert_eq!(svg.matches("id=\"colour-bar").count(), bars, "{names}");
        assert!(svg.contains(">(a)") && svg.contains(label), "{names}");
        let ids: Vec<&str> =
            svg.split(" id=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
        assert_eq!(ids.iter().collect::<BTreeSet<_>>().len(), ids.len());
    }
}

#[test]
fn a_figure_leads_back_to_its_run() {
    let desk = Desk::new();
    desk.write(
        "sink.sde",
        "k = 0.5\nD = 1e-1\ndx = (-k*x - 2*y) dt + sqrt(D) dW1\ndy = (2*x - k*y) dt + sqrt(D) dW2",
    );
    desk.expect(0, "run sink.sde --out run --effort quick --seed 7 --set k=0.25");
    desk.expect(0, "export run --figures out --show-parameters");
    let svg = desk.read("out/p-modulus.svg");
    assert!(between(&svg, "<desc>", "</desc>").contains("k = 0.25, D = 0.1\n"));
    assert!(svg.contains(">k = 0.25, D = 0.1.</text>"));
    let link = Link::in_figure(svg.as_bytes()).unwrap().unwrap();
    assert_eq!([&link.view["field"], &link.view["part"]], ["p", "modulus"]);
    desk.expect(0, "run out/p-modulus.svg --out again");
    assert!(desk.read("again/result.json").contains(&link.recorded.unwrap().digest));

    desk.write("other.svg", "<svg/>");
    desk.says(2, "run other.svg --out none", "holds no link");
    desk.write("cut.svg", &svg.replacen("#v1.", "#v1.A", 1));
    desk.says(2, "run cut.svg --out none", "cut short or damaged");
}

#[test]
fn a_figure_that_cannot_be_made_says_why() {
    let desk = Desk::new();
    for (options, words) in [
        ("--width 3.3", "from 30 to 600 mm"),
        ("--width NaN", "from 30 to 600 mm"),
        ("--type-size 30", "no room for a chart"),
        ("--panels q-phase,p-phase,p0 --columns 3", "so many columns"),
        ("--panels q-phase,q", "no figure `q`; this run has q-phase"),
    ] {
        desk.says(2, &format!("export sink.eigendrift --figures out {options}"), words);
    }
    assert!(!desk.0.path().join("out").exists());
}
