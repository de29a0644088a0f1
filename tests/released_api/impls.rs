//! Written by `cargo xtask record-api`. Do not edit.

use super::*;

fn Agreement(it: api::Agreement) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize { it }
fn Boundary(it: api::Boundary) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Cell(it: api::Cell) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn CheckpointNotice<'a>(it: api::CheckpointNotice<'a>) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Choices(it: api::Choices) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn ColumnRole(it: api::ColumnRole) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn ColumnsTaken(it: api::ColumnsTaken) -> impl Clone + Debug + Default + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn CrossCheck(it: api::CrossCheck) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn CrossCheckError(it: api::CrossCheckError) -> impl Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn CrossCheckOptions(it: api::CrossCheckOptions) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Curve(it: api::Curve) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Dataset(it: api::Dataset) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn DateOrder(it: api::DateOrder) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::de::DeserializeOwned { it }
fn Decay(it: api::Decay) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Decays(it: api::Decays) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn DecimalMark(it: api::DecimalMark) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::de::DeserializeOwned { it }
fn Effort(it: api::Effort) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Eigenvalue(it: api::Eigenvalue) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Embedding(it: api::Embedding) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Errors(it: api::Errors) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Estimates(it: api::Estimates) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn EvaluateError(it: api::EvaluateError) -> impl Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Event<'a>(it: api::Event<'a>) -> impl Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn ExportError(it: api::ExportError) -> impl Clone + Debug + Display + From<api::EvaluateError> + From<api::TableError> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn F_Monitor<F: FnMut(api::Event<'_>)>(it: F) -> impl api::Monitor { it }
fn Fields(it: api::Fields) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn FigureOptions(it: api::FigureOptions) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::de::DeserializeOwned { it }
fn Findings<'a>(it: api::Findings<'a>) -> impl Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Fits(it: api::Fits) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Fix(it: api::Fix) -> impl Clone + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn FollowedMode(it: api::FollowedMode) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Follower(it: api::Follower) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn ForwardData(it: api::ForwardData) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Function(it: api::Function) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn GridOptions(it: api::GridOptions) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn History(it: api::History) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + api::Monitor + serde::Serialize + serde::de::DeserializeOwned { it }
fn Illustration(it: api::Illustration) -> impl Clone + Debug + Send + Unpin + UnwindSafe { it }
fn Isostable(it: api::Isostable) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Lemma(it: api::Lemma) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn LemmaError(it: api::LemmaError) -> impl Clone + Debug + Display + From<api::EvaluateError> + From<api::RunError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn LemmaTerms(it: api::LemmaTerms) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn LemmaTrial(it: api::LemmaTrial) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Link(it: api::Link) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn LinkError(it: api::LinkError) -> impl Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Loss(it: api::Loss) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Measured(it: api::Measured) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn MeasuredComplex(it: api::MeasuredComplex) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn ModeCheck(it: api::ModeCheck) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Model(it: api::Model) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn ModelError(it: api::ModelError) -> impl Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned + std::error::Error { it }
fn ModelErrors(it: api::ModelErrors) -> impl Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned + std::error::Error { it }
fn ModelNote(it: api::ModelNote) -> impl Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize { it }
fn Observable(it: api::Observable) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Parameter(it: api::Parameter) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn PlotError(it: api::PlotError) -> impl Debug + Display + From<api::EvaluateError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn PlotError_From_plotters_drawing_DrawingAreaErrorKind_E<E: std::error::Error + Send + Sync>(it: api::PlotError) -> impl From<plotters::drawing::DrawingAreaErrorKind<E>> { it }
fn PointTable(it: api::PointTable) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Points(it: api::Points) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Population(it: api::Population) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn PopulationFindings<'a>(it: api::PopulationFindings<'a>) -> impl Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Preset(it: api::Preset) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize { it }
fn ReadOptions(it: api::ReadOptions) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::de::DeserializeOwned { it }
fn Recipe(it: api::Recipe) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Recorded<'s>(it: api::Recorded) -> impl Clone + Debug + From<&'s api::Report> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Recording(it: api::Recording) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn RecordingError(it: api::RecordingError) -> impl Clone + Debug + Display + From<api::TableError> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Remedy(it: api::Remedy) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize { it }
fn Report(it: api::Report) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Response(it: api::Response) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn ResponseError(it: api::ResponseError) -> impl Clone + Debug + Display + From<api::EvaluateError> + From<api::RunError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn ResponseOptions(it: api::ResponseOptions) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Rhythm(it: api::Rhythm) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn RunError(it: api::RunError) -> impl Clone + Debug + Display + From<api::ModelErrors> + From<api::Unsuitable> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn SavedRun(it: api::SavedRun) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SavedRunError(it: api::SavedRunError) -> impl Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Scheme(it: api::Scheme) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Seconds(it: api::Seconds) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Segment(it: api::Segment) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Sensitivity(it: api::Sensitivity) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SeriesError(it: api::SeriesError) -> impl Clone + Debug + Display + From<api::RecordingError> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn SeriesReport(it: api::SeriesReport) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SeriesSettings(it: api::SeriesSettings) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SeriesSolution(it: api::SeriesSolution) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Settings(it: api::Settings) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SimulationOptions(it: api::SimulationOptions) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Solution(it: api::Solution) -> impl Clone + Debug + From<api::SavedRun> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Start(it: api::Start) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn State(it: api::State) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn StateResponse(it: api::StateResponse) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Step(it: api::Step) -> impl Clone + Copy + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Stop(it: api::Stop) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Sweep(it: api::Sweep) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn SweepError(it: api::SweepError) -> impl Clone + Debug + Display + From<api::RunError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn SweepPoint(it: api::SweepPoint) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Synchrony(it: api::Synchrony) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn TableError(it: api::TableError) -> impl Clone + Debug + Display + From<calamine::XlsxError> + From<std::io::Error> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Trajectory(it: api::Trajectory) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn TrajectoryError(it: api::TrajectoryError) -> impl Debug + Display + From<api::EvaluateError> + From<api::RecordingError> + From<api::RunError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Translation(it: api::Translation) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize { it }
fn Unsuitable(it: api::Unsuitable) -> impl Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
fn Values(it: api::Values) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
fn Warning(it: api::Warning) -> impl Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
fn Work(it: api::Work) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + serde::de::DeserializeOwned { it }
