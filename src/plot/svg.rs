//! A drawing as an SVG document that needs no other file, and is tidy enough to edit. Its unit is the point.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use plotters::prelude::{FontTransform, RGBAColor, ShapeStyle};
use plotters::style::text_anchor::{HPos, VPos};
use plotters_backend::BackendCoord;

use super::drawing::Label;
use super::options::{MILLIMETRE, POINT};
use super::{Drawing, FigureOptions, Mark, PlotError, UNITS_PER_PIXEL};

pub(crate) fn document(
    drawing: &Drawing,
    options: &FigureOptions,
    description: &str,
) -> Result<String, PlotError> {
    let (across, down) = (length(drawing.size.0), length(drawing.size.1));
    let (width, height) = (options.width, short(f64::from(drawing.size.1) / UNITS_PER_PIXEL / MILLIMETRE));
    let mut lines = vec![format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
        width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {across} {down}\" font-family=\"{}\" \
        stroke-linejoin=\"round\">",
        options.style()?.font
    )];
    lines.extend((!description.is_empty()).then(|| format!("<desc>\n{}</desc>", escaped(description))));
    lines.push(format!("<rect id=\"paper\" width=\"{across}\" height=\"{down}\" fill=\"#ffffff\"/>"));

    let mut names = BTreeMap::new();
    // plotters draws grid lines, ticks and many curves piece by piece.
    let is_one_path = |a: &Mark, b: &Mark| matches!((a, b), (Mark::Path(_, a), Mark::Path(_, b)) if a == b);
    let are_dots = |a: &Mark, b: &Mark| matches!((a, b), (Mark::Circle(..), Mark::Circle(..)));
    for marks in drawing.marks.chunk_by(|a, b| is_one_path(a, b) || are_dots(a, b)) {
        match &marks[0] {
            Mark::Begin(name) => {
                let count = *names.entry(name).and_modify(|count| *count += 1).or_insert(1);
                lines.push(if count == 1 {
                    format!("<g id=\"{name}\">")
                } else {
                    format!("<g id=\"{name}-{count}\">")
                });
            }
            Mark::End if lines.last().is_some_and(|last| last.starts_with("<g ")) => drop(lines.pop()),
            Mark::End => lines.push("</g>".into()),
            Mark::Circle(..) if marks.len() > 1 => {
                lines.push("<g class=\"dots\">".into());
                marks.chunks(1).try_for_each(|dot| element(dot).map(|dot| lines.extend(dot)))?;
                lines.push("</g>".into());
            }
            _ => lines.extend(element(marks)?),
        }
    }
    Ok(lines.join("\n") + "\n</svg>\n")
}

/// The element for one mark, or for several paths of one style. What cannot be seen has none.
fn element(marks: &[Mark]) -> Result<Option<String>, PlotError> {
    let shape = |start: String, style: &ShapeStyle| {
        (style.color.3 > 0.0).then(|| format!("{start} {}/>", paint(style)))
    };
    let path = |data: String, more: &str, style| {
        shape(format!("<path d=\"{data}\"{more}"), style).filter(|_| !data.is_empty())
    };
    Ok(match &marks[0] {
        Mark::Path(_, style) => {
            let pieces = marks
                .iter()
                .filter_map(|mark| if let Mark::Path(points, _) = mark { Some(points) } else { None });
            path(outline(pieces), "", style)
        }
        Mark::Lines(pieces, style, 0) => path(outline(pieces), "", style),
        Mark::Lines(pieces, style, dash) => {
            path(outline(pieces), &format!(" stroke-dasharray=\"{}\"", length(*dash)), style)
        }
        Mark::Polygon(points, style) if points.len() > 2 => path(outline([points]) + "Z", "", style),
        Mark::Rectangle(corners, style) => shape(format!("<rect {}", placed(*corners)), style),
        &Mark::Circle((x, y), radius, ref style) => shape(
            format!("<circle cx=\"{}\" cy=\"{}\" r=\"{}\"", length(x), length(y), length(radius)),
            style,
        ),
        Mark::Label(label) => (!label.text.is_empty()).then(|| text(label)),
        Mark::Image(image, corners) => Some(format!(
            "<image {} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>",
            placed(*corners),
            STANDARD.encode(image.to_png(None, "")?)
        )),
        Mark::Polygon(..) | Mark::Begin(_) | Mark::End | Mark::Key(_) => None,
    })
}

/// A path's data. A piece that begins where the last one ended goes on from it.
fn outline<'a>(pieces: impl IntoIterator<Item = &'a Vec<BackendCoord>>) -> String {
    let (mut data, mut last) = (String::new(), None);
    for piece in pieces.into_iter().filter(|piece| piece.len() > 1) {
        for (index, &(x, y)) in piece.iter().enumerate() {
            if last.replace((x, y)) != Some((x, y)) {
                data += &format!("{}{},{}", if index == 0 { 'M' } else { 'L' }, length(x), length(y));
            }
        }
    }
    data
}

fn text(Label { text, position: (x, y), size, colour, turn, anchor }: &Label) -> String {
    // Editors differ in what they make of `dominant-baseline`, so the baseline itself is given.
    let drop = match anchor.v_pos {
        VPos::Top => 0.76,
        VPos::Center => 0.35,
        VPos::Bottom => -0.22,
    };
    let side = match anchor.h_pos {
        HPos::Left => "start",
        HPos::Center => "middle",
        HPos::Right => "end",
    };
    let rotation = |degrees: i32| format!(" transform=\"rotate({degrees} {} {})\"", length(*x), length(*y));
    let turn = match turn {
        FontTransform::None => String::new(),
        FontTransform::Rotate90 => rotation(90),
        FontTransform::Rotate180 => rotation(180),
        FontTransform::Rotate270 => rotation(-90),
    };
    format!(
        "<text x=\"{}\" y=\"{}\" font-size=\"{}\" text-anchor=\"{side}\" {}{turn}>{}</text>",
        length(*x),
        length(f64::from(*y) + drop * size),
        (10.0 * size / UNITS_PER_PIXEL / POINT).round() / 10.0,
        coloured("fill", *colour),
        escaped(text)
    )
}

fn placed([(left, top), (right, bottom)]: [BackendCoord; 2]) -> String {
    let [x, y, width, height] = [left, top, right - left, bottom - top].map(length);
    format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")
}

fn paint(&ShapeStyle { color, filled, stroke_width }: &ShapeStyle) -> String {
    match filled {
        true => coloured("fill", color),
        false => {
            format!("fill=\"none\" {} stroke-width=\"{}\"", coloured("stroke", color), length(stroke_width))
        }
    }
}

fn coloured(property: &str, RGBAColor(red, green, blue, alpha): RGBAColor) -> String {
    let opacity =
        if alpha < 1.0 { format!(" {property}-opacity=\"{}\"", short(alpha)) } else { String::new() };
    format!("{property}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

/// From the units of a surface to points.
fn length(units: impl Into<f64>) -> f64 {
    short(units.into() / UNITS_PER_PIXEL / POINT)
}

fn short(number: f64) -> f64 {
    (100.0 * number).round() / 100.0
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let is_illegal = |it: char| it.is_control() && it != '\n' || matches!(it, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::partial_escape(text.replace(is_illegal, " ")).into_owned()
}
