//! Written by `cargo xtask record-api`. Do not edit.

use super::*;

fn Agreement(it: api::Agreement) {
    it.difference.is::<Option<f64>>();
    it.error.is::<Option<f64>>();
    it.uncertainty.is::<Option<f64>>();
    it.unexplained.is::<bool>();
}
fn Cell(it: api::Cell) {
    it.name.is::<String>();
    it.report.is::<Result<api::SeriesReport, api::SeriesError>>();
    it.phases.is::<Vec<f32>>();
}
fn Choices(it: api::Choices) {
    it.window.is::<Option<Vec<[f64; 2]>>>();
    it.start.is::<Option<Vec<f64>>>();
    it.scales.is::<Option<Vec<f64>>>();
    it.scheme.is::<Option<api::Scheme>>();
    it.time_step.is::<Option<f64>>();
    it.tolerance.is::<Option<f64>>();
    it.stationary_points.is::<Option<usize>>();
    it.stationary_gap.is::<Option<f64>>();
    it.alpha.is::<Option<f64>>();
    it.training_alpha.is::<Option<f64>>();
    it.evenness.is::<Option<f64>>();
    it.grid.is::<Option<Vec<usize>>>();
    it.boxes.is::<Option<usize>>();
    it.training_points.is::<Option<usize>>();
    it.reference_points.is::<Option<usize>>();
    it.observable.is::<Option<api::Observable>>();
    it.forward_start.is::<Option<api::Start>>();
    it.forward_paths.is::<Option<usize>>();
    it.forward_gap.is::<Option<usize>>();
    it.forward_slices.is::<Option<usize>>();
    it.forward_window.is::<Option<[usize; 2]>>();
    it.backward_paths.is::<Option<usize>>();
    it.backward_gap.is::<Option<usize>>();
    it.backward_slices.is::<Option<usize>>();
    it.backward_window.is::<Option<[usize; 2]>>();
    it.fitted_modes.is::<Option<usize>>();
    it.forward_data.is::<Option<api::ForwardData>>();
    it.width.is::<Option<usize>>();
    it.depth.is::<Option<usize>>();
    it.shortcut.is::<Option<bool>>();
    it.operator_lag.is::<Option<f64>>();
    it.operator_weight.is::<Option<f64>>();
    it.adam_iterations.is::<Option<usize>>();
    it.polish_iterations.is::<Option<usize>>();
    it.refine_eigenvalue.is::<Option<bool>>();
    it.aim.is::<Option<f64>>();
}
fn ColumnsTaken(it: api::ColumnsTaken) {
    it.names.is::<Vec<String>>();
    it.roles.is::<Vec<api::ColumnRole>>();
    it.time_unit.is::<Option<String>>();
    it.reshaped.is::<bool>();
    it.sheets.is::<Vec<String>>();
    it.warnings.is::<Vec<api::Warning>>();
}
fn Complex64(it: api::Complex64) { it.is::<num_complex::Complex64>(); }
fn CrossCheck(it: api::CrossCheck) {
    it.format.is::<u32>();
    it.digest.is::<String>();
    it.grid.is::<usize>();
    it.extent.is::<Vec<[f64; 2]>>();
    it.lambda1.is::<api::Eigenvalue>();
    it.spectrum.is::<Vec<api::Eigenvalue>>();
    it.p0.is::<Vec<f32>>();
    it.modes.is::<Vec<api::ModeCheck>>();
    it.seconds.is::<f64>();
}
fn CrossCheckOptions(it: api::CrossCheckOptions) {
    it.grid.is::<Option<usize>>();
}
fn Curve(it: api::Curve) {
    it.values.is::<Vec<f64>>();
    it.errors.is::<Vec<f64>>();
}
fn Dataset(_: api::Dataset) {}
fn Decay(it: api::Decay) {
    it.times.is::<Vec<f64>>();
    it.values.is::<Vec<[f64; 2]>>();
    it.window.is::<[f64; 2]>();
    it.fitted.is::<Vec<[f64; 2]>>();
    it.eigenvalue.is::<api::Eigenvalue>();
}
fn Decays(it: api::Decays) {
    it.forward.is::<api::Decay>();
    it.backward.is::<api::Decay>();
}
fn Eigenvalue(it: api::Eigenvalue) {
    it.re.is::<f64>();
    it.im.is::<f64>();
    it.error.is::<f64>();
}
fn Embedding(it: api::Embedding) {
    it.lag.is::<usize>();
    it.dimension.is::<usize>();
}
fn Errors(it: api::Errors) {
    it.q.is::<f64>();
    it.p.is::<Option<f64>>();
    it.p0.is::<Option<f64>>();
    it.h.is::<Option<f64>>();
}
fn Estimates(it: api::Estimates) {
    it.points.is::<Vec<Vec<f64>>>();
    it.q.is::<Vec<[f64; 2]>>();
}
fn Fields(_: api::Fields) {}
fn FigureOptions(it: api::FigureOptions) {
    it.width.is::<f64>();
    it.type_size.is::<f64>();
    it.columns.is::<Option<usize>>();
    it.light_isochrons.is::<bool>();
    it.fades.is::<bool>();
    it.shows_parameters.is::<bool>();
}
fn Findings<'a>(it: api::Findings<'a>) {
    it.recording.is::<&'a api::Recording>();
    it.columns.is::<&'a api::ColumnsTaken>();
    it.solution.is::<&'a api::SeriesSolution>();
}
fn Fits(it: api::Fits) {
    it.forward.is::<api::Eigenvalue>();
    it.backward.is::<api::Eigenvalue>();
}
fn Fix(it: api::Fix) {
    it.label.is::<String>();
    it.start.is::<usize>();
    it.end.is::<usize>();
    it.text.is::<String>();
}
fn FollowedMode(it: api::FollowedMode) {
    it.mode.is::<usize>();
    it.run_mode.is::<usize>();
    it.eigenvalue.is::<api::Eigenvalue>();
    it.rotation.is::<[f64; 2]>();
    it.overlap.is::<Option<f64>>();
}
fn Follower(_: api::Follower) {}
fn GridOptions(it: api::GridOptions) {
    it.axes.is::<Vec<String>>();
    it.at.is::<Vec<(String, f64)>>();
    it.nodes.is::<Option<usize>>();
    it.marginal.is::<bool>();
}
fn History(it: api::History) {
    it.points.is::<Option<api::Points>>();
    it.decays.is::<Option<api::Decays>>();
    it.estimates.is::<Option<api::Estimates>>();
    it.losses.is::<Vec<api::Loss>>();
}
fn Illustration(_: api::Illustration) {}
fn Isostable(it: api::Isostable) {
    it.rate.is::<f64>();
    it.error.is::<f64>();
    it.function_error.is::<f64>();
}
fn Lemma(it: api::Lemma) {
    it.start_point.is::<Vec<f64>>();
    it.paths.is::<usize>();
    it.boxes.is::<usize>();
    it.window_length.is::<f64>();
    it.eigenvalues.is::<Vec<[f64; 2]>>();
    it.yardstick_error.is::<Option<f64>>();
    it.by_start.is::<Vec<api::LemmaTrial>>();
    it.by_slices.is::<Vec<api::LemmaTrial>>();
    it.by_modes.is::<Vec<api::LemmaTrial>>();
}
fn LemmaTerms(it: api::LemmaTerms) {
    it.bias.is::<Option<f64>>();
    it.noise.is::<f64>();
}
fn LemmaTrial(it: api::LemmaTrial) {
    it.start.is::<f64>();
    it.slices.is::<usize>();
    it.modes.is::<usize>();
    it.error.is::<f64>();
    it.measured.is::<api::LemmaTerms>();
    it.predicted.is::<api::LemmaTerms>();
    it.law.is::<api::LemmaTerms>();
}
fn Link(it: api::Link) {
    it.model.is::<String>();
    it.settings.is::<api::Settings>();
    it.view.is::<serde_json::Map<String, serde_json::Value>>();
    it.recorded.is::<Option<api::Recorded>>();
}
fn Loss(it: api::Loss) {
    it.function.is::<api::Function>();
    it.mode.is::<usize>();
    it.iteration.is::<usize>();
    it.polishing.is::<bool>();
    it.operator.is::<f64>();
    it.data.is::<f64>();
    it.width.is::<usize>();
    it.error.is::<Option<f64>>();
}
fn Measured(it: api::Measured) {
    it.value.is::<f64>();
    it.error.is::<f64>();
}
fn MeasuredComplex(it: api::MeasuredComplex) {
    it.re.is::<f64>();
    it.im.is::<f64>();
    it.error.is::<f64>();
    it.re_error.is::<f64>();
    it.im_error.is::<f64>();
}
fn ModeCheck(it: api::ModeCheck) {
    it.eigenvalue.is::<api::Eigenvalue>();
    it.distance.is::<f64>();
    it.differences.is::<api::Errors>();
    it.uncertainties.is::<api::Errors>();
    it.q.is::<Vec<[f32; 2]>>();
    it.p.is::<Vec<[f32; 2]>>();
    it.q_difference.is::<Vec<f32>>();
}
fn Model(_: api::Model) {}
fn ModelError(it: api::ModelError) {
    it.line.is::<usize>();
    it.column.is::<usize>();
    it.length.is::<usize>();
    it.message.is::<String>();
    it.remedy.is::<String>();
    it.fixes.is::<Vec<api::Fix>>();
}
fn ModelErrors(it: api::ModelErrors) {
    it.errors.is::<Vec<api::ModelError>>();
}
fn ModelNote(it: api::ModelNote) {
    it.line.is::<usize>();
    it.message.is::<String>();
}
fn Parameter(it: api::Parameter) {
    it.name.is::<String>();
    it.value.is::<f64>();
    it.range.is::<Option<[f64; 2]>>();
    it.unit.is::<Option<String>>();
}
fn PointTable(_: api::PointTable) {}
fn Points(it: api::Points) {
    it.states.is::<Vec<api::State>>();
    it.training.is::<Vec<Vec<f64>>>();
    it.reference.is::<Vec<Vec<f64>>>();
    it.sketch.is::<api::Estimates>();
}
fn Population(it: api::Population) {
    it.cells.is::<Vec<api::Cell>>();
    it.synchrony.is::<Vec<api::Synchrony>>();
}
fn PopulationFindings<'a>(it: api::PopulationFindings<'a>) {
    it.recordings.is::<&'a [api::Recording]>();
    it.columns.is::<&'a api::ColumnsTaken>();
    it.population.is::<&'a api::Population>();
}
fn Preset(it: api::Preset) {
    it.name.is::<String>();
    it.values.is::<std::collections::BTreeMap<String, f64>>();
}
fn ReadOptions(it: api::ReadOptions) {
    it.columns.is::<Vec<String>>();
    it.time.is::<Option<String>>();
    it.step.is::<Option<f64>>();
    it.decimal.is::<Option<api::DecimalMark>>();
    it.dates.is::<Option<api::DateOrder>>();
    it.skip.is::<Option<usize>>();
    it.sheet.is::<Option<String>>();
    it.reshape.is::<Option<bool>>();
}
fn Recorded(it: api::Recorded) {
    it.re.is::<f64>();
    it.im.is::<f64>();
    it.error.is::<f64>();
    it.digest.is::<String>();
}
fn Recording(it: api::Recording) {
    it.names.is::<Vec<String>>();
    it.step.is::<f64>();
    it.segments.is::<Vec<api::Segment>>();
    it.warnings.is::<Vec<api::Warning>>();
}
fn Report(it: api::Report) {
    it.format.is::<u32>();
    it.seed.is::<u32>();
    it.digest.is::<String>();
    it.lambda1.is::<api::Eigenvalue>();
    it.modes.is::<Vec<api::Eigenvalue>>();
    it.isostable.is::<Option<api::Isostable>>();
    it.fits.is::<api::Fits>();
    it.errors.is::<api::Errors>();
    it.mode_errors.is::<Vec<api::Errors>>();
    it.parabola.is::<Vec<[f64; 2]>>();
    it.anchors.is::<Vec<Vec<f64>>>();
    it.warnings.is::<Vec<api::Warning>>();
    it.work.is::<api::Work>();
    it.model.is::<String>();
    it.settings.is::<api::Settings>();
    it.choices.is::<api::Choices>();
    it.states.is::<Vec<api::State>>();
}
fn Response(it: api::Response) {
    it.mode.is::<usize>();
    it.eigenvalue.is::<api::Eigenvalue>();
    it.zero.is::<f64>();
    it.mean_frequency.is::<api::Measured>();
    it.phases.is::<Vec<f64>>();
    it.drift.is::<api::Curve>();
    it.diffusion.is::<api::Curve>();
    it.states.is::<Vec<api::StateResponse>>();
    it.sensitivities.is::<Vec<api::Sensitivity>>();
    it.warnings.is::<Vec<api::Warning>>();
}
fn ResponseOptions(it: api::ResponseOptions) {
    it.mode.is::<usize>();
    it.zero_at_peak.is::<Option<String>>();
    it.effort.is::<Option<api::Effort>>();
}
fn Rhythm(it: api::Rhythm) {
    it.period.is::<f64>();
    it.share.is::<f64>();
    it.harmonic_of.is::<Option<f64>>();
}
fn SavedRun(it: api::SavedRun) {
    it.report.is::<api::Report>();
    it.fields.is::<api::Fields>();
    it.history.is::<api::History>();
}
fn Seconds(it: api::Seconds) {
    it.points.is::<f64>();
    it.simulate.is::<f64>();
    it.fit.is::<f64>();
    it.train.is::<f64>();
    it.total.is::<f64>();
}
fn Segment(it: api::Segment) {
    it.times.is::<Vec<f64>>();
    it.values.is::<Vec<f64>>();
    it.trial.is::<Option<String>>();
}
fn Sensitivity(it: api::Sensitivity) {
    it.name.is::<String>();
    it.slope.is::<api::MeasuredComplex>();
}
fn SeriesReport(it: api::SeriesReport) {
    it.format.is::<u32>();
    it.seed.is::<u32>();
    it.digest.is::<String>();
    it.lambda1.is::<api::Eigenvalue>();
    it.modes.is::<Vec<api::Eigenvalue>>();
    it.period.is::<Option<f64>>();
    it.cycles.is::<f64>();
    it.rhythms.is::<Vec<api::Rhythm>>();
    it.column.is::<Option<String>>();
    it.peak_phase.is::<Option<f64>>();
    it.decay_unknown.is::<bool>();
    it.fitted_wave.is::<bool>();
    it.embedding.is::<api::Embedding>();
    it.network.is::<bool>();
    it.decay.is::<api::Decay>();
    it.warnings.is::<Vec<api::Warning>>();
    it.work.is::<api::Work>();
    it.settings.is::<api::SeriesSettings>();
}
fn SeriesSettings(it: api::SeriesSettings) {
    it.seed.is::<u32>();
    it.effort.is::<api::Effort>();
    it.lag.is::<Option<usize>>();
    it.dimension.is::<Option<usize>>();
    it.period.is::<Option<f64>>();
}
fn SeriesSolution(it: api::SeriesSolution) {
    it.report.is::<api::SeriesReport>();
    it.q.is::<Vec<num_complex::Complex64>>();
    it.baseline.is::<Option<Vec<f64>>>();
    it.spectrum.is::<Vec<[f64; 3]>>();
}
fn Settings(it: api::Settings) {
    it.seed.is::<u32>();
    it.effort.is::<api::Effort>();
    it.set.is::<std::collections::BTreeMap<String, f64>>();
    it.modes.is::<usize>();
    it.isostable.is::<bool>();
    it.recipe.is::<api::Recipe>();
    it.choices.is::<api::Choices>();
}
fn SimulationOptions(it: api::SimulationOptions) {
    it.paths.is::<Option<usize>>();
    it.duration.is::<Option<f64>>();
    it.seed.is::<Option<u32>>();
}
fn Solution(it: api::Solution) {
    it.report.is::<api::Report>();
    it.fields.is::<api::Fields>();
}
fn State(it: api::State) {
    it.name.is::<String>();
    it.line.is::<usize>();
    it.window.is::<Option<[f64; 2]>>();
    it.boundary.is::<api::Boundary>();
    it.start.is::<Option<f64>>();
    it.unit.is::<Option<String>>();
}
fn StateResponse(it: api::StateResponse) {
    it.name.is::<String>();
    it.unit.is::<Option<String>>();
    it.curve.is::<api::Curve>();
    it.spread.is::<Vec<f64>>();
    it.noiseless.is::<Option<Vec<f64>>>();
    it.susceptibility.is::<api::MeasuredComplex>();
}
fn Stop(_: api::Stop) {}
fn Sweep(it: api::Sweep) {
    it.format.is::<u32>();
    it.digest.is::<String>();
    it.parameter.is::<String>();
    it.values.is::<Vec<f64>>();
    it.points.is::<Vec<api::SweepPoint>>();
    it.model.is::<String>();
    it.settings.is::<api::Settings>();
}
fn SweepPoint(it: api::SweepPoint) {
    it.value.is::<f64>();
    it.digest.is::<Option<String>>();
    it.failure.is::<Option<String>>();
    it.modes.is::<Vec<api::FollowedMode>>();
    it.warnings.is::<Vec<api::Warning>>();
}
fn Synchrony(it: api::Synchrony) {
    it.time.is::<f64>();
    it.mean.is::<num_complex::Complex64>();
    it.cells.is::<usize>();
}
fn Trajectory(_: api::Trajectory) {}
fn Translation(it: api::Translation) {
    it.text.is::<String>();
    it.notes.is::<Vec<String>>();
    it.switches.is::<Vec<(String, f64)>>();
    it.with_noise.is::<Option<String>>();
}
fn Values(it: api::Values) {
    it.q.is::<num_complex::Complex64>();
    it.p0.is::<Option<f64>>();
    it.p.is::<Option<num_complex::Complex64>>();
    it.h.is::<Option<num_complex::Complex64>>();
    it.isostable.is::<Option<f64>>();
}
fn Warning(it: api::Warning) {
    it.code.is::<String>();
    it.message.is::<String>();
}
fn Work(it: api::Work) {
    it.sde_steps.is::<u64>();
    it.adam_iterations.is::<usize>();
    it.polish_iterations.is::<usize>();
    it.seconds.is::<api::Seconds>();
}
