//! Written by `cargo xtask record-api`. Do not edit.

use super::*;

fn Boundary(it: api::Boundary) -> api::Boundary {
    match it {
        api::Boundary::Open => api::Boundary::Open,
        api::Boundary::Reflecting => api::Boundary::Reflecting,
        api::Boundary::Periodic => api::Boundary::Periodic,
        other => other,
    }
}
fn CheckpointNotice<'a>(it: api::CheckpointNotice<'a>) -> api::CheckpointNotice<'a> {
    match it {
        api::CheckpointNotice::Resuming(_0) => api::CheckpointNotice::Resuming(_0.is::<&'a [String]>()),
        api::CheckpointNotice::Damaged(_0) => api::CheckpointNotice::Damaged(_0.is::<&'a str>()),
        api::CheckpointNotice::OtherSolver(_0) => api::CheckpointNotice::OtherSolver(_0.is::<&'a str>()),
        other => other,
    }
}
fn ColumnRole(it: api::ColumnRole) -> api::ColumnRole {
    match it {
        api::ColumnRole::Time => api::ColumnRole::Time,
        api::ColumnRole::Signal => api::ColumnRole::Signal,
        api::ColumnRole::Counter => api::ColumnRole::Counter,
        api::ColumnRole::Trial => api::ColumnRole::Trial,
        api::ColumnRole::Label => api::ColumnRole::Label,
        api::ColumnRole::Unused => api::ColumnRole::Unused,
        other => other,
    }
}
fn CrossCheckError(it: api::CrossCheckError) -> api::CrossCheckError {
    match it {
        api::CrossCheckError::TooManyStates { states } => api::CrossCheckError::TooManyStates { states: states.is::<usize>() },
        api::CrossCheckError::BadGrid { least, most } => api::CrossCheckError::BadGrid { least: least.is::<usize>(), most: most.is::<usize>() },
        api::CrossCheckError::NotFinite { point } => api::CrossCheckError::NotFinite { point: point.is::<String>() },
        api::CrossCheckError::StickyWall { state } => api::CrossCheckError::StickyWall { state: state.is::<String>() },
        api::CrossCheckError::Unresolved => api::CrossCheckError::Unresolved,
        api::CrossCheckError::Damaged => api::CrossCheckError::Damaged,
        api::CrossCheckError::Stopped => api::CrossCheckError::Stopped,
        other => other,
    }
}
fn DateOrder(it: api::DateOrder) -> api::DateOrder {
    match it {
        api::DateOrder::Dmy => api::DateOrder::Dmy,
        api::DateOrder::Mdy => api::DateOrder::Mdy,
        api::DateOrder::Ymd => api::DateOrder::Ymd,
        other => other,
    }
}
fn DecimalMark(it: api::DecimalMark) -> api::DecimalMark {
    match it {
        api::DecimalMark::Point => api::DecimalMark::Point,
        api::DecimalMark::Comma => api::DecimalMark::Comma,
    }
}
const _: () = assert!(api::DecimalMark::Point as usize == 0);
const _: () = assert!(api::DecimalMark::Comma as usize == 1);
fn Effort(it: api::Effort) -> api::Effort {
    match it {
        api::Effort::Quick => api::Effort::Quick,
        api::Effort::Standard => api::Effort::Standard,
        api::Effort::Thorough => api::Effort::Thorough,
        other => other,
    }
}
fn EvaluateError(it: api::EvaluateError) -> api::EvaluateError {
    match it {
        api::EvaluateError::NoSuchMode { mode, modes } => api::EvaluateError::NoSuchMode { mode: mode.is::<usize>(), modes: modes.is::<usize>() },
        api::EvaluateError::BadPoint { point, states } => api::EvaluateError::BadPoint { point: point.is::<usize>(), states: states.is::<usize>() },
        api::EvaluateError::Damaged => api::EvaluateError::Damaged,
        other => other,
    }
}
fn Event<'a>(it: api::Event<'a>) -> api::Event<'a> {
    match it {
        api::Event::Progress { step, fraction } => api::Event::Progress { step: step.is::<api::Step>(), fraction: fraction.is::<f64>() },
        api::Event::Points(_0) => api::Event::Points(_0.is::<&'a api::Points>()),
        api::Event::Decays(_0) => api::Event::Decays(_0.is::<&'a api::Decays>()),
        api::Event::Estimates(_0) => api::Event::Estimates(_0.is::<&'a api::Estimates>()),
        api::Event::Training { loss, fields } => api::Event::Training { loss: loss.is::<api::Loss>(), fields: fields.is::<&'a api::Fields>() },
        api::Event::Answer(_0) => api::Event::Answer(_0.is::<&'a api::Solution>()),
        other => other,
    }
}
fn ExportError(it: api::ExportError) -> api::ExportError {
    match it {
        api::ExportError::NoSuchState { name, known } => api::ExportError::NoSuchState { name: name.is::<String>(), known: known.is::<String>() },
        api::ExportError::Repeated(_0) => api::ExportError::Repeated(_0.is::<String>()),
        api::ExportError::Axes => api::ExportError::Axes,
        api::ExportError::Marginal => api::ExportError::Marginal,
        api::ExportError::Size(_0) => api::ExportError::Size(_0.is::<usize>()),
        api::ExportError::Columns(_0) => api::ExportError::Columns(_0.is::<String>()),
        api::ExportError::Memory(_0) => api::ExportError::Memory(_0.is::<f64>()),
        api::ExportError::Table(_0) => api::ExportError::Table(_0.is::<api::TableError>()),
        api::ExportError::Evaluate(_0) => api::ExportError::Evaluate(_0.is::<api::EvaluateError>()),
        other => other,
    }
}
fn ForwardData(it: api::ForwardData) -> api::ForwardData {
    match it {
        api::ForwardData::Paths => api::ForwardData::Paths,
        api::ForwardData::Boxes => api::ForwardData::Boxes,
        other => other,
    }
}
fn Function(it: api::Function) -> api::Function {
    match it {
        api::Function::Q => api::Function::Q,
        api::Function::P0 => api::Function::P0,
        api::Function::P => api::Function::P,
        api::Function::Isostable => api::Function::Isostable,
        other => other,
    }
}
fn LemmaError(it: api::LemmaError) -> api::LemmaError {
    match it {
        api::LemmaError::NoDensity => api::LemmaError::NoDensity,
        api::LemmaError::Mismatched => api::LemmaError::Mismatched,
        api::LemmaError::Fields(_0) => api::LemmaError::Fields(_0.is::<api::EvaluateError>()),
        api::LemmaError::Run(_0) => api::LemmaError::Run(_0.is::<api::RunError>()),
        other => other,
    }
}
fn LinkError(it: api::LinkError) -> api::LinkError {
    match it {
        api::LinkError::NotALink => api::LinkError::NotALink,
        api::LinkError::Damaged => api::LinkError::Damaged,
        api::LinkError::UnknownVersion(_0) => api::LinkError::UnknownVersion(_0.is::<u32>()),
        api::LinkError::Unreadable(_0) => api::LinkError::Unreadable(_0.is::<String>()),
        api::LinkError::TooLarge => api::LinkError::TooLarge,
        api::LinkError::Excessive(_0) => api::LinkError::Excessive(_0.is::<String>()),
        other => other,
    }
}
fn Observable(it: api::Observable) -> api::Observable {
    match it {
        api::Observable::Sketch => api::Observable::Sketch,
        api::Observable::Box(_0) => api::Observable::Box(_0.is::<Vec<[f64; 2]>>()),
        other => other,
    }
}
fn PlotError(it: api::PlotError) -> api::PlotError {
    match it {
        api::PlotError::Absent => api::PlotError::Absent,
        api::PlotError::Misfit => api::PlotError::Misfit,
        api::PlotError::Evaluate(_0) => api::PlotError::Evaluate(_0.is::<api::EvaluateError>()),
        api::PlotError::Layout(_0) => api::PlotError::Layout(_0.is::<String>()),
        api::PlotError::Backend(_0) => api::PlotError::Backend(_0.is::<String>()),
        other => other,
    }
}
fn Recipe(it: api::Recipe) -> api::Recipe {
    match it {
        api::Recipe::Automatic => api::Recipe::Automatic,
        api::Recipe::Paper => api::Recipe::Paper,
        other => other,
    }
}
fn RecordingError(it: api::RecordingError) -> api::RecordingError {
    match it {
        api::RecordingError::Empty => api::RecordingError::Empty,
        api::RecordingError::Step(_0) => api::RecordingError::Step(_0.is::<f64>()),
        api::RecordingError::Values(_0) => api::RecordingError::Values(_0.is::<usize>()),
        api::RecordingError::Times(_0) => api::RecordingError::Times(_0.is::<usize>()),
        api::RecordingError::Table(_0) => api::RecordingError::Table(_0.is::<api::TableError>()),
        api::RecordingError::NoSignal(_0) => api::RecordingError::NoSignal(_0.is::<String>()),
        api::RecordingError::NoSuchColumn { name, known } => api::RecordingError::NoSuchColumn { name: name.is::<String>(), known: known.is::<String>() },
        api::RecordingError::Column { name, problem } => api::RecordingError::Column { name: name.is::<String>(), problem: problem.is::<&'static str>() },
        api::RecordingError::DateOrder(_0) => api::RecordingError::DateOrder(_0.is::<String>()),
        api::RecordingError::RepeatedTimes(_0) => api::RecordingError::RepeatedTimes(_0.is::<String>()),
        api::RecordingError::Uneven(_0) => api::RecordingError::Uneven(_0.is::<String>()),
        other => other,
    }
}
fn Remedy(it: api::Remedy) -> api::Remedy {
    match it {
        api::Remedy::Columns => api::Remedy::Columns,
        api::Remedy::Time => api::Remedy::Time,
        api::Remedy::Step { condition } => api::Remedy::Step { condition: condition.is::<Option<&'static str>>() },
        api::Remedy::Decimal => api::Remedy::Decimal,
        api::Remedy::Dates => api::Remedy::Dates,
        other => other,
    }
}
fn ResponseError(it: api::ResponseError) -> api::ResponseError {
    match it {
        api::ResponseError::NoSuchState { name, known } => api::ResponseError::NoSuchState { name: name.is::<String>(), known: known.is::<String>() },
        api::ResponseError::NoPeak(_0) => api::ResponseError::NoPeak(_0.is::<String>()),
        api::ResponseError::Evaluate(_0) => api::ResponseError::Evaluate(_0.is::<api::EvaluateError>()),
        api::ResponseError::Run(_0) => api::ResponseError::Run(_0.is::<api::RunError>()),
        other => other,
    }
}
fn RunError(it: api::RunError) -> api::RunError {
    match it {
        api::RunError::Model(_0) => api::RunError::Model(_0.is::<api::ModelErrors>()),
        api::RunError::Setting { name, requirement } => api::RunError::Setting { name: name.is::<&'static str>(), requirement: requirement.is::<String>() },
        api::RunError::Unsuitable(_0) => api::RunError::Unsuitable(_0.is::<api::Unsuitable>()),
        api::RunError::Failed { what } => api::RunError::Failed { what: what.is::<&'static str>() },
        api::RunError::Stopped => api::RunError::Stopped,
        api::RunError::OtherCheckpoints { differences } => api::RunError::OtherCheckpoints { differences: differences.is::<String>() },
        api::RunError::Store { cause } => api::RunError::Store { cause: cause.is::<String>() },
        other => other,
    }
}
fn SavedRunError(it: api::SavedRunError) -> api::SavedRunError {
    match it {
        api::SavedRunError::Foreign => api::SavedRunError::Foreign,
        api::SavedRunError::Format(_0) => api::SavedRunError::Format(_0.is::<u32>()),
        api::SavedRunError::Checksum => api::SavedRunError::Checksum,
        api::SavedRunError::Layout(_0) => api::SavedRunError::Layout(_0.is::<String>()),
        api::SavedRunError::Inconsistent(_0) => api::SavedRunError::Inconsistent(_0.is::<&'static str>()),
        other => other,
    }
}
fn Scheme(it: api::Scheme) -> api::Scheme {
    match it {
        api::Scheme::RungeKutta => api::Scheme::RungeKutta,
        api::Scheme::Rosenbrock => api::Scheme::Rosenbrock,
        api::Scheme::Platen => api::Scheme::Platen,
        other => other,
    }
}
fn SeriesError(it: api::SeriesError) -> api::SeriesError {
    match it {
        api::SeriesError::Setting { name, least, most } => api::SeriesError::Setting { name: name.is::<&'static str>(), least: least.is::<usize>(), most: most.is::<usize>() },
        api::SeriesError::Period { least, most } => api::SeriesError::Period { least: least.is::<f64>(), most: most.is::<f64>() },
        api::SeriesError::Memory(_0) => api::SeriesError::Memory(_0.is::<f64>()),
        api::SeriesError::TooShort { found, needed } => api::SeriesError::TooShort { found: found.is::<usize>(), needed: needed.is::<usize>() },
        api::SeriesError::Recording(_0) => api::SeriesError::Recording(_0.is::<api::RecordingError>()),
        api::SeriesError::Constant => api::SeriesError::Constant,
        api::SeriesError::NoFit { chosen } => api::SeriesError::NoFit { chosen: chosen.is::<bool>() },
        api::SeriesError::Stopped => api::SeriesError::Stopped,
        other => other,
    }
}
fn Start(it: api::Start) -> api::Start {
    match it {
        api::Start::Stationary => api::Start::Stationary,
        api::Start::Point => api::Start::Point,
        api::Start::Normal(_0) => api::Start::Normal(_0.is::<Vec<f64>>()),
        api::Start::Uniform(_0) => api::Start::Uniform(_0.is::<Vec<[f64; 2]>>()),
        other => other,
    }
}
fn Step(it: api::Step) -> api::Step {
    match it {
        api::Step::Points => api::Step::Points,
        api::Step::Simulate => api::Step::Simulate,
        api::Step::Decay => api::Step::Decay,
        api::Step::LeastSquares => api::Step::LeastSquares,
        api::Step::Train => api::Step::Train,
    }
}
const _: () = assert!(api::Step::Points as usize == 0);
const _: () = assert!(api::Step::Simulate as usize == 1);
const _: () = assert!(api::Step::Decay as usize == 2);
const _: () = assert!(api::Step::LeastSquares as usize == 3);
const _: () = assert!(api::Step::Train as usize == 4);
fn SweepError(it: api::SweepError) -> api::SweepError {
    match it {
        api::SweepError::NoSuchParameter { name, known } => api::SweepError::NoSuchParameter { name: name.is::<String>(), known: known.is::<String>() },
        api::SweepError::AlsoSet(_0) => api::SweepError::AlsoSet(_0.is::<String>()),
        api::SweepError::Count(_0) => api::SweepError::Count(_0.is::<usize>()),
        api::SweepError::NotFinite => api::SweepError::NotFinite,
        api::SweepError::TooNarrow(_0) => api::SweepError::TooNarrow(_0.is::<usize>()),
        api::SweepError::Run(_0) => api::SweepError::Run(_0.is::<api::RunError>()),
        other => other,
    }
}
fn TableError(it: api::TableError) -> api::TableError {
    match it {
        api::TableError::NotText => api::TableError::NotText,
        api::TableError::File(_0) => api::TableError::File(_0.is::<String>()),
        api::TableError::NoHeader(_0) => api::TableError::NoHeader(_0.is::<String>()),
        api::TableError::Empty => api::TableError::Empty,
        api::TableError::NoNumbers => api::TableError::NoNumbers,
        api::TableError::Line { line, problem } => api::TableError::Line { line: line.is::<usize>(), problem: problem.is::<String>() },
        other => other,
    }
}
fn TrajectoryError(it: api::TrajectoryError) -> api::TrajectoryError {
    match it {
        api::TrajectoryError::States(_0) => api::TrajectoryError::States(_0.is::<String>()),
        api::TrajectoryError::NoTime => api::TrajectoryError::NoTime,
        api::TrajectoryError::Recording(_0) => api::TrajectoryError::Recording(_0.is::<api::RecordingError>()),
        api::TrajectoryError::Size(_0) => api::TrajectoryError::Size(_0.is::<String>()),
        api::TrajectoryError::Lost => api::TrajectoryError::Lost,
        api::TrajectoryError::Evaluate(_0) => api::TrajectoryError::Evaluate(_0.is::<api::EvaluateError>()),
        api::TrajectoryError::Run(_0) => api::TrajectoryError::Run(_0.is::<api::RunError>()),
        other => other,
    }
}
fn Unsuitable(it: api::Unsuitable) -> api::Unsuitable {
    match it {
        api::Unsuitable::NoNoise => api::Unsuitable::NoNoise,
        api::Unsuitable::AtRest { point } => api::Unsuitable::AtRest { point: point.is::<String>() },
        api::Unsuitable::BlowsUp { state, line } => api::Unsuitable::BlowsUp { state: state.is::<String>(), line: line.is::<usize>() },
        api::Unsuitable::Undefined { state, line, point } => api::Unsuitable::Undefined { state: state.is::<String>(), line: line.is::<usize>(), point: point.is::<String>() },
        api::Unsuitable::Unsettled { state, line, time } => api::Unsuitable::Unsettled { state: state.is::<String>(), line: line.is::<usize>(), time: time.is::<f64>() },
        api::Unsuitable::TooStiff { state, line, slow, ratio } => api::Unsuitable::TooStiff { state: state.is::<String>(), line: line.is::<usize>(), slow: slow.is::<String>(), ratio: ratio.is::<f64>() },
        api::Unsuitable::Unresolved { state, line, centre, spread } => api::Unsuitable::Unresolved { state: state.is::<String>(), line: line.is::<usize>(), centre: centre.is::<f64>(), spread: spread.is::<f64>() },
        api::Unsuitable::Conserved { quantity } => api::Unsuitable::Conserved { quantity: quantity.is::<String>() },
        api::Unsuitable::NoModes => api::Unsuitable::NoModes,
        other => other,
    }
}
