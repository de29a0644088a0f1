use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::colour::ColourMap;
use super::grid::Grid;
use super::sheet::Sheet;
use super::support::Support;
use super::*;
use crate::model::Boundary;
use crate::solution::Function;

const SIZE: [f64; 2] = [400.0, 300.0];

fn texts(drawing: &Drawing) -> Vec<&str> {
    drawing
        .marks
        .iter()
        .filter_map(|mark| if let Mark::Label(label) = mark { Some(&*label.text) } else { None })
        .collect()
}

fn style() -> Style {
    let (ink, font) = ([0; 3], "sans-serif".into());
    let [muted, rule, accent, contrast, paper] = [ink; 5];
    Style {
        ink,
        muted,
        rule,
        accent,
        contrast,
        paper,
        font,
        font_size: 12.0,
        line_width: 2.0,
        print: Default::default(),
    }
}

fn states(names: &[&str]) -> Vec<State> {
    let (window, start) = (Some([-2.0, 2.0]), Some(0.7));
    names
        .iter()
        .map(|&name| State {
            name: name.into(),
            line: 1,
            window,
            boundary: Boundary::Open,
            start,
            unit: None,
        })
        .collect()
}

fn loss((function, iteration): (Function, usize)) -> Loss {
    Loss { function, mode: 1, iteration, polishing: false, operator: 1.0, data: 0.1, error: None, width: 16 }
}

/// x + iy, whose phase is the polar angle.
fn identity(states: &[State]) -> Grid {
    let nodes = Slice { axes: vec![0, 1], through: vec![0.0; 2] }.nodes(states, 20);
    Grid { columns: 20, values: nodes.iter().map(|node| Complex64::new(node[0], node[1])).collect() }
}

#[test]
fn a_heat_map_is_one_square_blit_with_y_upwards() {
    let states = states(&["u", "v"]);
    let (grid, map) = (&identity(&states), &ColourMap::cyclic());
    let over: Vec<_> = states.iter().map(axes::Axis::of_state).collect();
    let sheet = Sheet { grid, part: Part::Phase, map, opacity: &|_, _, _| 1.0 };
    let drawing = record(SIZE, &|area| sheet.draw(area, &style(), &over, "arg Q").map(drop)).unwrap();
    let (texts, Drawing { marks, frames, .. }) = (texts(&drawing), &drawing);
    let images: Vec<_> = marks
        .iter()
        .filter_map(|mark| if let Mark::Image(image, corners) = mark { Some((image, corners)) } else { None })
        .collect();
    let [(image, [(left, top), (right, bottom)]), _colour_bar] = &images[..] else { panic!("two images") };
    assert_eq!(image.rgba.len() as u32, 4 * image.width * image.height);
    assert!(((right - left) - (bottom - top)).abs() <= 1);
    let [drawing::Frame { left: x, top: y, width, height, .. }] = frames[..] else { panic!("one chart") };
    let edges = [x, y, x + width, y + height].map(|edge| (edge * UNITS_PER_PIXEL) as i32);
    assert_eq!(edges, [*left, *top, *right, *bottom]);
    let upper_left = &image.rgba[..4];
    let lower_right = &image.rgba[image.rgba.len() - 4..];
    assert_eq!(upper_left, ColourMap::cyclic().pixel(0.75 * PI));
    assert_eq!(lower_right, ColourMap::cyclic().pixel(-0.25 * PI));
    for label in ["u", "v", "arg Q", "−π", "−2"] {
        assert!(texts.contains(&label), "{label} is missing from {texts:?}");
    }
}

#[test]
fn a_slice_runs_along_its_axes_and_through_its_point() {
    let nodes = Slice { axes: vec![2, 0], through: vec![0.7; 3] }.nodes(&states(&["x", "y", "z"]), 3);
    assert_eq!(nodes.len(), 9);
    assert_eq!(nodes[5], [0.0, 0.7, 2.0]);
}

/// Points around the unit circle, at height 1.
fn ring() -> Vec<Vec<f64>> {
    (0..500).map(f64::from).map(|angle| vec![angle.cos(), angle.sin(), 1.0]).collect()
}

#[test]
fn a_slice_fades_away_from_the_data() {
    let (mut states, ring) = (states(&["x", "y", "z"]), ring());
    let opacity = |states: &[State], through: Vec<f64>, u: f64, v: f64| {
        let (point, slice) =
            ([4.0 * u - 2.0, 4.0 * v - 2.0, through[2]], Slice { axes: vec![0, 1], through });
        let opacity =
            Support::new(&slice, states, &Zoom::default().axes(states, &[0, 1]), &ring).opacity(u, v);
        assert_eq!(support::is_supported(states, &point, &ring), opacity == 1.0);
        opacity
    };
    let typical = typical(&states, &ring).unwrap();
    assert!(opacity(&states, typical.clone(), 0.75, 0.5) > 0.99);
    assert!(opacity(&states, typical.clone(), 0.5, 0.5) < 0.3);
    assert!(opacity(&states, vec![0.0, 0.0, -3.0], 0.75, 0.5) < 0.3);
    states[2].boundary = Boundary::Periodic;
    assert!(opacity(&states, vec![0.0, 0.0, -3.0], 0.75, 0.5) > 0.99);
}

#[test]
fn the_nearer_point_of_a_cloud_hides_the_farther() {
    let seen = |yaw: f64| {
        let project = cloud::Camera { yaw, pitch: 0.0, threshold: 0.0 }.projection();
        let dots = vec![(project([0.0, -0.3, 0.0]), [200, 0, 0]), (project([0.0, 0.3, 0.0]), [0, 0, 200])];
        let Image { width, height, rgba } = cloud::rasterise(dots, [255; 3], 0.0);
        rgba[(4 * (height / 2 * width + width / 2)) as usize..][..4].to_vec()
    };
    assert_eq!([seen(0.0), seen(180.0)], [[200, 0, 0, 255], [0, 0, 200, 255]]);
}

#[test]
fn the_contour_of_a_modulus_is_its_circle() {
    let lines = identity(&states(&["x", "y"])).zeros(|value| value.norm() - 1.0);
    let [line] = &lines[..] else { panic!("{} lines", lines.len()) };
    assert_eq!(line.first(), line.last());
    let length: f64 =
        line.windows(2).map(|ends| 4.0 * (ends[0].0 - ends[1].0).hypot(ends[0].1 - ends[1].1)).sum();
    assert!((length / TAU - 1.0).abs() < 0.01, "{length}");
}

#[test]
fn the_phase_map_closes_and_is_readable_without_red_green_vision() {
    let map = ColourMap::cyclic();
    assert_eq!(map.colour(-PI), map.colour(PI));
    assert_eq!(map.colour(f64::NAN), None);
    // A deuteranope sees roughly one mix of red and green, and blue.
    let seen = |twelfth: i32| {
        let [red, green, blue] = map.colour(f64::from(twelfth) * PI / 6.0).unwrap().map(f64::from);
        Complex64::new(0.3 * red + 0.7 * green, blue)
    };
    for (a, b) in (-6..6).flat_map(|a| (-6..a).map(move |b| (a, b))) {
        assert!((seen(a) - seen(b)).norm() > 15.0, "phases {a} and {b} look alike");
    }
}

#[test]
fn empty_and_degenerate_data_still_get_axes() {
    let loss = Loss { operator: 0.0, data: f64::NAN, ..loss((Function::Q, 0)) };
    let points = Points {
        states: states(&["x"]),
        training: vec![vec![9.0]],
        reference: vec![],
        sketch: crate::solution::Estimates { points: vec![], q: vec![] },
        motion: None,
    };
    for (figure, title) in [
        (Figure::Losses { losses: vec![] }, "iteration"),
        (Figure::Losses { losses: vec![loss] }, "iteration"),
        (Figure::Points { points }, "x"),
    ] {
        assert!(texts(&figure.draw(SIZE, &style()).unwrap()).contains(&title));
    }
}

#[test]
fn tick_labels_are_short() {
    let labels = [0.1 + 0.2, -5e-17, -1500.0, 2e-7, 3e8].map(|value| axes::label(value, [-1.0, 1.0]));
    assert_eq!(labels, ["0.3", "0", "−1500", "2e−7", "3e8"]);
}

#[test]
fn networks_that_report_in_turns_get_one_curve_each() {
    let losses = [(Function::Q, 1), (Function::P, 1), (Function::Q, 2), (Function::P, 2)].map(loss).to_vec();
    let drawing = Figure::Losses { losses }.draw(SIZE, &style()).unwrap();
    assert!(texts(&drawing).into_iter().filter(|text| ["Q", "P"].contains(text)).eq(["Q", "P"]));
}

#[test]
fn an_svg_holds_its_images_and_escapes_names() {
    let estimates = crate::solution::Estimates { points: vec![vec![0.0, 0.0]], q: vec![[1.0, 0.0]] };
    let figure =
        Figure::Comparison { estimates, states: states(&["<a>", "b"]), fields: None, oscillates: true };
    let svg = Illustration::new("", figure).to_svg().unwrap();
    assert_eq!([svg.matches("<svg").count(), svg.matches("</svg>").count()], [1, 1]);
    assert!(svg.contains("&lt;a&gt;") && svg.contains("data:image/png;base64,iVBOR"), "{svg}");
}

#[test]
fn long_tick_labels_get_more_room() {
    let overhang = |range| axes::Axis::new("y", range).overhang(&style());
    assert_eq!(overhang([-1.0, 1.0]), 0);
    assert_eq!(overhang([-0.019, -0.011]), style().em(1.2), "−0.018 has two characters more than −0.5");
}

#[test]
fn a_line_is_cut_where_it_leaves_its_chart() {
    let line = [(-1.0, 0.5), (0.5, 0.5), (0.5, 2.0), (0.75, 2.0), (0.75, 0.0), (f64::NAN, 0.0), (0.25, 0.25)];
    let parts = stroke::clipped(&line, [[0.0, 1.0]; 2]);
    assert_eq!(parts, [vec![(0.0, 0.5), (0.5, 0.5), (0.5, 1.0)], vec![(0.75, 1.0), (0.75, 0.0)]]);
}

#[test]
fn a_cloud_keeps_its_labels_inside_however_it_is_turned() {
    let states = states(&["across", "away", "upwards"]);
    let fields: Fields =
        serde_json::from_str(include_str!("../../tests/stored/format-1/fields.json")).unwrap();
    let visited = vec![vec![-1000.0; 3], vec![1000.0; 3]];
    let subject =
        field::Subject { fields, states, mode: 1, function: Function::Q, part: Part::Phase, visited };
    let cloud = cloud::Cloud::with_values(subject, vec![Complex64::ONE; 2]);
    for (yaw, pitch) in
        (0..24).flat_map(|yaw| (-6..=6).map(move |pitch| (f64::from(15 * yaw), f64::from(15 * pitch))))
    {
        let camera = cloud::Camera { yaw, pitch, threshold: 0.0 };
        let drawing =
            record(SIZE, &|area| cloud::draw(area, &style(), &cloud, camera, Zoom::default(), 0.0).map(drop))
                .unwrap();
        for mark in &drawing.marks {
            let Mark::Label(drawing::Label { text, position: (x, y), .. }) = mark else { continue };
            let [x, y] = [x, y].map(|&units| f64::from(units) / UNITS_PER_PIXEL);
            let is_inside = x > 3.0 * text.chars().count() as f64 && (6.0..SIZE[1] - 6.0).contains(&y);
            assert!(is_inside, "{text} is at {x}, {y} from {yaw}, {pitch}");
        }
    }
}
