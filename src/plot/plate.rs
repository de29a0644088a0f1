//! Lays out the panels of a figure for a file, with their letters and the colour bar that they share.

use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axes::{self, COLOUR_BAR};
use super::drawing::{Key, group};
use super::illustration::Panel;
use super::options::MILLIMETRE;
use super::style::px;
use super::{Area, Drawing, Drawn, Figure, FigureOptions, Mark, PlotError, Style, UNITS_PER_PIXEL, record};

/// One for each letter.
const MOST_PANELS: usize = 26;
// Lengths in font sizes.
/// A chart narrower than this has no room for its ticks. Unless asked, no row is filled with charts under the second.
const NARROWEST: f64 = 4.5;
const COMFORTABLE: f64 = 6.0;
/// The least height of a figure of one chart, and of several.
const LOWEST: [f64; 2] = [14.0, 30.0];
/// In less width than this, two charts stand one above the other.
const SIDE_BY_SIDE: f64 = 50.0;
/// Under the last line of type.
const FOOT: f64 = 0.2;
/// The distance between the lines of a caption, and the width of one of its characters.
const LEADING: f64 = 1.4;
const CHARACTER: f64 = 0.52;

impl Figure {
    /// Whether it shows one function in colours, and can share its colour bar.
    fn is_map(&self) -> bool {
        match self {
            #[cfg(any(test, target_arch = "wasm32"))]
            Figure::Stage { .. } => true,
            _ => matches!(self, Figure::Field { .. } | Figure::Marginal { .. } | Figure::Cloud { .. }),
        }
    }

    /// The height that suits a `width`, both in the units of a surface.
    fn height(&self, width: u32, style: &Style) -> u32 {
        let (across, down) = axes::surround(style);
        let at_least = |lowest: f64, share: f64| style.em(lowest).max((share * f64::from(width)) as u32);
        match self {
            Figure::Field { slice, .. } if slice.axes.len() == 1 => at_least(LOWEST[0], 0.65),
            Figure::Points { .. } | Figure::Difference { .. } => width.saturating_sub(across) + down,
            _ if self.is_map() => width.saturating_sub(across) + down,
            #[cfg(any(test, target_arch = "wasm32"))]
            Figure::Aside { aside: super::stage::Aside::Plane { .. } } => width,
            #[cfg(any(test, target_arch = "wasm32"))]
            Figure::Aside { .. } => at_least(LOWEST[0], 0.65),
            Figure::Losses { .. } | Figure::Lemma { .. } => at_least(LOWEST[0], 0.65),
            // Two squares stand side by side, unless they would be too small.
            Figure::Spread { .. } | Figure::Comparison { .. } => {
                let room = width.saturating_sub(axes::bar_width(style));
                if room < style.em(SIDE_BY_SIDE) { 2 * room } else { room / 2 }
            }
            Figure::Series { .. } if width < style.em(SIDE_BY_SIDE) => 2 * width,
            Figure::Spectrum { .. } | Figure::Population { .. } if width < style.em(SIDE_BY_SIDE) => {
                width * 3 / 2
            }
            _ => at_least(LOWEST[1], 0.6),
        }
    }

    fn key(&self, style: &Style) -> Result<Option<Key>, PlotError> {
        let marks = self.draw([40.0 * style.font_size; 2], style)?.marks;
        Ok(marks.into_iter().find_map(|mark| if let Mark::Key(key) = mark { Some(key) } else { None }))
    }
}

/// The one colour bar that can stand for all the `keys`, if there are several. Phases always can share one.
/// Otherwise they must be parts of one function, since the others have other units.
fn shared(keys: &[Option<Key>]) -> Option<Key> {
    let keys: Vec<&Key> = keys.iter().flatten().collect();
    let [first, _, ..] = keys[..] else { return None };
    let function = |key: &Key| key.title.trim_start_matches("Re ").trim_start_matches("Im ").to_owned();
    let title = match () {
        _ if keys.iter().any(|key| !key.map.has_colours_of(&first.map)) => return None,
        _ if keys.iter().all(|key| key.title == first.title) => first.title.clone(),
        _ if keys.iter().all(|key| key.title == "phase" || key.title.starts_with("arg ")) => "phase".into(),
        _ if keys.iter().all(|key| function(key) == function(first)) => function(first),
        _ => return None,
    };
    let widest = keys.into_iter().max_by(|a, b| a.map.range[1].total_cmp(&b.map.range[1]))?;
    Some(Key { title, map: widest.map.clone() })
}

/// The panels of a figure, each with its place.
struct Plate<'a> {
    panels: &'a [Panel],
    keys: Vec<Option<Key>>,
    shared: Option<Key>,
    style: Style,
    /// For the maps.
    sharing: Style,
}

/// The figure, as wide as the `options` ask.
pub(super) fn draw(panels: &[Panel], options: &FigureOptions) -> Result<Drawing, PlotError> {
    if !(1..=MOST_PANELS).contains(&panels.len()) {
        return Err(PlotError::Layout(format!("a figure has from 1 to {MOST_PANELS} panels")));
    }
    let style = options.style()?;
    let key = |panel: &Panel| match panels.len() > 1 && panel.figure.is_map() {
        true => panel.figure.key(&style),
        false => Ok(None),
    };
    let keys = panels.iter().map(key).collect::<Result<Vec<_>, _>>()?;
    let (shared, mut sharing) = (shared(&keys), style.clone());
    sharing.print.shared_range = shared.as_ref().map(|key| key.map.range);
    Plate { panels, keys, shared, style, sharing }.draw(options)
}

impl Plate<'_> {
    fn draw(&self, options: &FigureOptions) -> Result<Drawing, PlotError> {
        let (style, width) = (&self.style, px(options.width * MILLIMETRE));
        let room = width.saturating_sub(if self.shared.is_some() { style.em(COLOUR_BAR) } else { 0 });
        let columns = self.columns(options, room)?;
        let across = room / columns as u32;
        let height = |index: usize| self.panels[index].figure.height(across, self.style_of(index));
        let heights: Vec<u32> = (0..self.panels.len()).map(height).collect();
        let rows: Vec<u32> = heights.chunks(columns).filter_map(|row| row.iter().copied().max()).collect();
        let caption = if options.shows_parameters { self.caption(width) } else { Vec::new() };
        let above = |row: usize| rows[..row].iter().sum::<u32>();
        let line_top = |line: usize| above(rows.len()) + style.em(LEADING * line as f64);

        let size =
            [width, line_top(caption.len()) + style.em(FOOT)].map(|units| f64::from(units) / UNITS_PER_PIXEL);
        record(size, &|area| {
            for index in 0..self.panels.len() {
                let (row, column) = (index / columns, index % columns);
                self.panel(
                    &area.clone().shrink((column as u32 * across, above(row)), (across, rows[row])),
                    index,
                )?;
            }
            if let Some(Key { title, map }) = &self.shared {
                let row = self.keys.iter().position(Option::is_some).unwrap_or(0) / columns;
                let strip = area.clone().shrink((room, above(row)), (width - room, rows[row]));
                axes::colour_bar(&strip, style, title, map)?;
            }
            let font = style.text(style.ink, 1.0).pos(Pos::new(HPos::Left, VPos::Center));
            group(area, "parameters", &mut || {
                for (line, text) in caption.iter().enumerate() {
                    let middle = line_top(line) + style.em(LEADING / 2.0);
                    area.draw_text(text, &font, (style.em(0.2) as i32, middle as i32))?;
                }
                Ok(())
            })
        })
    }

    fn style_of(&self, index: usize) -> &Style {
        if self.keys[index].is_some() { &self.sharing } else { &self.style }
    }

    /// How many panels stand in a row that is so wide.
    fn columns(&self, options: &FigureOptions, room: u32) -> Result<usize, PlotError> {
        let count = self.panels.len();
        let surround = (0..count).map(|index| axes::surround(self.style_of(index)).0).max().unwrap_or(0);
        let fitting = |chart: f64| (room / (surround + self.style.em(chart))) as usize;
        // Rows of equal length, as far as may be.
        let usual = count.div_ceil(count.div_ceil(fitting(COMFORTABLE).clamp(1, 3)));
        let columns = options.columns.unwrap_or(usual).clamp(1, count);
        if columns <= fitting(NARROWEST) {
            return Ok(columns);
        }
        let (FigureOptions { width, type_size, .. }, what) =
            (options, if columns > 1 { "so many columns" } else { "a chart" });
        Err(PlotError::Layout(format!(
            "{width} mm leave no room for {what} with {type_size} pt type; widen the figure, or take smaller type"
        )))
    }

    fn panel(&self, area: &Area, index: usize) -> Drawn {
        let (figure, style) = (&self.panels[index].figure, self.style_of(index));
        if self.panels.len() == 1 {
            return figure.draw_on(area, style);
        }
        group(area, &format!("panel-{}", letter(index)), &mut || {
            figure.draw_on(area, style)?;
            let own = self.keys[index].as_ref().zip(self.shared.as_ref());
            let title =
                own.filter(|(own, shared)| own.title != shared.title).map_or("", |(own, _)| &own.title);
            let font = style.text(style.ink, 1.15).pos(Pos::new(HPos::Left, VPos::Center));
            let place = (style.em(0.2) as i32, style.em(0.8) as i32);
            Ok(area.draw_text(format!("({}) {title}", letter(index)).trim_end(), &font, place)?)
        })
    }

    /// The parameters' values, in lines that fit a `width`. Those that differ between panels come after the letters.
    fn caption(&self, width: u32) -> Vec<String> {
        let lists: Vec<&[String]> = self
            .panels
            .iter()
            .map(|panel| panel.origin.as_ref().map_or(&[][..], |it| &it.parameters))
            .collect();
        let is_common = |value: &&String| lists.iter().all(|list| list.contains(value));
        let own = lists.iter().enumerate().map(|(index, list)| {
            (
                format!("({}) ", letter(index)),
                list.iter().filter(|value| !is_common(value)).collect::<Vec<_>>(),
            )
        });
        let common = (String::new(), lists[0].iter().filter(is_common).collect());
        let mut items = Vec::new();
        for (lead, values) in [common].into_iter().chain(own) {
            items.extend(values.iter().enumerate().map(|(at, value)| {
                let (lead, end) =
                    (if at == 0 { &lead[..] } else { "" }, if at + 1 == values.len() { '.' } else { ',' });
                format!("{lead}{}{end}", value.replace('-', "−"))
            }));
        }
        let (most, mut lines) = ((width / self.style.em(CHARACTER)) as usize, Vec::<String>::new());
        for item in items {
            match lines.last_mut() {
                Some(line) if line.chars().count() + item.chars().count() < most => {
                    *line += &format!(" {item}")
                }
                _ => lines.push(item),
            }
        }
        lines
    }
}

pub(super) fn letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}
