// Generated from the Rust types by `UPDATE_TYPES=1 cargo test --release --lib typescript`.

/**
 * One quantity of a mode, in the run and on the grid. Each number is relative; λ's to the decay rate.
 */
export type Agreement = {
/**
 * How far apart the two are, if the run has this quantity.
 */
difference: number | null,
/**
 * The run's own estimate of its error.
 */
error: number | null,
/**
 * The change from a coarser grid.
 */
uncertainty: number | null,
/**
 * Whether the difference is more than the error and the uncertainty explain.
 */
unexplained: boolean, };

/**
 * The charts beside the large one.
 */
export type Aside = { "plane": { forecast: Forecast, } } | { "trace": { state: State, span: [number, number], time_unit: string | null, path: Array<[number, number]>, } };

/**
 * What lies behind the particles.
 */
export type Backdrop = { "sketch": { estimates: Estimates, states: Array<State>, visited: Array<Array<number>>, oscillates: boolean, } } | { "field": { subject: Subject, slice: Slice, draft: boolean, } } | { "marginal": { subject: Subject, axes: Array<number>, } } | { "cloud": { cloud: Cloud, camera: Camera, } } | { "noiseless": { states: Array<State>, axes: Array<number>, orbit: Orbit, } };

/**
 * What paths do at the ends of a state's window.
 */
export type Boundary = "open" | "reflecting" | "periodic";

/**
 * How a cloud is looked at.
 */
export type Camera = {
/**
 * Degrees about the third state's axis, from looking along the second's.
 */
yaw: number,
/**
 * Degrees above the horizontal.
 */
pitch: number,
/**
 * Points are left out where the modulus is below this share of the largest.
 */
threshold: number, };

/**
 * What the page shows of a `CrossCheck`.
 */
export type CheckSummary = { grid: number, extent: Array<[number, number]>, lambda1: Eigenvalue, p0: Array<number>, modes: Array<ModeSummary>, };

/**
 * The method's settings. In [`Settings`](super::Settings), those that are given replace the pilot's.
 * In a [`Report`](super::Report), all that apply are given, as mode 1 used them.
 */
export type Choices = {
/**
 * Each state's window. Walls and periods belong to the model, and cannot be changed here.
 */
window?: Array<[number, number]>,
/**
 * The start point.
 */
start?: Array<number>,
/**
 * Each state's unit for the networks and the boxes. A periodic state's is ignored.
 */
scales?: Array<number>,
/**
 * How a time step is taken. A report without one is that of a run by [`Scheme::Platen`].
 */
scheme?: Scheme,
/**
 * The time step. [`Scheme::Rosenbrock`] takes shorter ones where it must.
 */
time_step?: number,
/**
 * The relative error that [`Scheme::Rosenbrock`] allows in one step. A report has it only with that scheme.
 */
tolerance?: number,
/**
 * How many points are drawn from stationary paths.
 */
stationary_points?: number,
/**
 * The time between two of them on one path, and the burn-in before the first.
 */
stationary_gap?: number,
/**
 * The fraction of the boxes and of the reference points that comes from the paths: the paper's α.
 */
alpha?: number,
/**
 * The same for the backward simulation's training points.
 */
training_alpha?: number,
/**
 * How far the reference points from the paths favour seldom-visited places: from 0, not at all, to 1.
 */
evenness?: number,
/**
 * Boxes across each state's window.
 */
grid?: Array<number>,
/**
 * How many of the grid's boxes the forward simulation counts in.
 */
boxes?: number,
/**
 * How many points the backward simulation starts from.
 */
training_points?: number,
/**
 * How many points the operator is imposed at.
 */
reference_points?: number,
/**
 * What the simulations watch.
 */
observable?: Observable,
/**
 * Where the forward paths start.
 */
forward_start?: Start,
/**
 * Forward paths in all, rounded up to a multiple of 1,024.
 */
forward_paths?: number,
/**
 * Time steps between two forward slices: the paper's t_gap.
 */
forward_gap?: number,
/**
 * How many forward slices there are.
 */
forward_slices?: number,
/**
 * The first and last forward slice that steps 3 and 4 fit, counted from 1.
 */
forward_window?: [number, number],
/**
 * Backward paths from each point, rounded up to 16, 32, 64 or a multiple of 128.
 */
backward_paths?: number,
/**
 * Time steps between two backward slices: the paper's t_gap.
 */
backward_gap?: number,
/**
 * How many backward slices there are.
 */
backward_slices?: number,
/**
 * The first and last backward slice that steps 3 and 4 fit, counted from 1.
 */
backward_window?: [number, number],
/**
 * The most modes that steps 3 and 4 fit at once.
 */
fitted_modes?: number,
/**
 * What the networks for P0 and P / P0 learn from, beside the operator.
 */
forward_data?: ForwardData,
/**
 * Units in each hidden layer. A network whose width is given never widens.
 */
width?: number,
/**
 * Hidden layers.
 */
depth?: number,
/**
 * Whether the last layer also sees the inputs.
 */
shortcut?: boolean,
/**
 * The time over which Q's equation is imposed, along short paths. At 0 it is imposed by derivatives.
 */
operator_lag?: number,
/**
 * Scales the operator's term in the loss. At 0, the networks only smooth step 4's values.
 */
operator_weight?: number,
/**
 * Iterations of Alternating Adam for each network.
 */
adam_iterations?: number,
/**
 * The most iterations of the polish for each network.
 */
polish_iterations?: number,
/**
 * Whether λ comes from the network's residual, and not from the decay alone.
 */
refine_eigenvalue?: boolean,
/**
 * The relative error of Q at which training is satisfied.
 */
aim?: number, };

/**
 * A function at the points that the paths visit. It is evaluated once, however often it is drawn.
 */
export type Cloud = { subject: Subject, };

/**
 * What a column was taken for.
 */
export type ColumnRole = "time" | "signal" | "counter" | "trial" | "label" | "unused";

/**
 * How a table's columns were understood. It displays as a few sentences.
 */
export type ColumnsTaken = {
/**
 * The name of every column, or `column 3` where it has none.
 */
names: Array<string>,
/**
 * What each was taken for.
 */
roles: Array<ColumnRole>,
/**
 * The unit of time, if the table tells it. It is `samples` with neither a column of times nor a step.
 */
time_unit: string | null,
/**
 * Whether time ran along the header. The columns are then those of the table with a row for each sample.
 */
reshaped: boolean,
/**
 * The names of a workbook's sheets, beginning with the one that was read.
 */
sheets: Array<string>, };

/**
 * A function of the phase.
 */
export type Curve = {
/**
 * At each phase.
 */
values: Array<number>,
/**
 * Their estimated errors.
 */
errors: Array<number>, };

/**
 * How to read a date such as 01/02/2024.
 */
export type DateOrder = "dmy" | "mdy" | "ymd";

/**
 * A measured decay with its fit.
 */
export type Decay = {
/**
 * The times of the slices.
 */
times: Array<number>,
/**
 * The real and imaginary part of the signal at each time.
 */
values: Array<[number, number]>,
/**
 * The first and last time that the fit used.
 */
window: [number, number],
/**
 * The real part of the fit as `[time, value]`, dense enough to draw.
 */
fitted: Array<[number, number]>,
/**
 * The fitted eigenvalue.
 */
eigenvalue: Eigenvalue,
/**
 * What it takes to fit another window.
 */
trace: unknown, };

/**
 * The decay of mode 1 in each simulation.
 */
export type Decays = {
/**
 * In the forward simulation.
 */
forward: Decay,
/**
 * In the backward simulation.
 */
backward: Decay, };

/**
 * What stands between a number's whole part and its fraction. The other mark may separate thousands.
 */
export type DecimalMark = "point" | "comma";

/**
 * Values at the centres of `grid` equal cells along each state's `extent`, the first state fastest.
 */
export type Difference = { states: Array<State>, extent: Array<[number, number]>, grid: number, p0: Array<number>, q_difference: Array<number>, };

/**
 * How hard a run tries.
 */
export type Effort = "quick" | "standard" | "thorough";

/**
 * An eigenvalue μ + iω, in units of one over the model's time.
 */
export type Eigenvalue = {
/**
 * μ, minus the decay rate.
 */
re: number,
/**
 * ω, the angular frequency. It is never negative.
 */
im: number,
/**
 * The estimated error, as a radius in the complex plane.
 */
error: number, };

/**
 * The state that Q is a function of: each column now, and its mean over each of some earlier lags.
 */
export type Embedding = {
/**
 * The delay, in samples.
 */
lag: number,
/**
 * The coordinates that each column gives. With 1, there are no delays.
 */
dimension: number, };

/**
 * Estimated relative errors under P0. Those of P and P0 are absent where they were not computed.
 */
export type Errors = {
/**
 * Of Q.
 */
q: number,
/**
 * Of P.
 */
p: number | null,
/**
 * Of P0.
 */
p0: number | null,
/**
 * Of h = P / P0. A run of format 1 has none.
 */
h?: number, };

/**
 * Rough values of mode 1's Q, scaled roughly as the final one.
 */
export type Estimates = {
/**
 * The points, each a list of states.
 */
points: Array<Array<number>>,
/**
 * The real and imaginary part of Q at each.
 */
q: Array<[number, number]>, };

/**
 * As much of a trajectory as a figure shows.
 */
export type Excerpt = { eigenvalue: Eigenvalue,
/**
 * Times with the phase, or with Q itself where nothing oscillates.
 */
course: Array<[number, number]>,
/**
 * Angular frequencies with the measured power.
 */
power: Array<[number, number]>,
/**
 * The frequencies to show.
 */
band: [number, number], };

/**
 * One reason why a run would be long.
 */
export type Expense = { "type": "thorough-effort" } | { "type": "modes", count: number, } | { "type": "paper-recipe" } | { "type": "states", count: number, } | { "type": "operations", count: number, } | { "type": "choice", name: string, };

/**
 * Where a path goes in the long run.
 */
export type Fate = "cycle" | "rest" | "escape" | "unsettled";

/**
 * A picture, with the data that it shows.
 */
export type Figure = { "kind": "points", points: Points, } | { "kind": "spread", states: Array<State>, spread: Spread | null, decays: Decays, } | { "kind": "decays", decays: Decays, } | { "kind": "comparison", states: Array<State>, estimates: Estimates, fields: unknown, oscillates: boolean, } | { "kind": "lemma", trials: Array<LemmaTrial>, varied: Varied, } | { "kind": "stage", backdrop: Backdrop, scenery: Scenery, } | { "kind": "aside", aside: Aside, } | { "kind": "losses", losses: Array<Loss>, } | { "kind": "field", subject: Subject, slice: Slice, draft: boolean, } | { "kind": "marginal", subject: Subject, axes: Array<number>, } | { "kind": "cloud", cloud: Cloud, camera: Camera, } | { "kind": "trajectory", excerpt: Excerpt, } | { "kind": "response", response: Response, view: ResponseView, } | { "kind": "spectrum", modes: Array<Eigenvalue>, fits: Fits, } | { "kind": "sweep", parameter: string, values: Array<number>, points: Array<SweepPoint>, chosen: number | null, } | { "kind": "series", excerpt: SeriesExcerpt, } | { "kind": "population", excerpt: PopulationExcerpt, } | { "kind": "difference", difference: Difference, };

/**
 * The size and the look of a figure.
 *
 * ```
 * let mut options = eigendrift::FigureOptions::default();
 * (options.width, options.type_size) = (170.0, 9.0);
 * ```
 */
export type FigureOptions = {
/**
 * In millimetres. The default is 85, one column of a journal. The height follows from the contents.
 */
width: number,
/**
 * The size of tick labels, in points. The default is 8.
 */
type_size: number,
/**
 * Panels in a row. The default is as many as fit.
 */
columns: number | null,
/**
 * Whether isochrons are white, as in the page. By default they are dark.
 */
light_isochrons: boolean,
/**
 * Whether a map fades where few paths go, as in the page. By default it is left blank there.
 */
fades: boolean,
/**
 * Whether the parameters' values are printed under the figure. The file holds them in any case.
 */
shows_parameters: boolean, };

/**
 * λ1 as fitted to the decay of each simulation.
 */
export type Fits = {
/**
 * From the forward simulation.
 */
forward: Eigenvalue,
/**
 * From the backward simulation.
 */
backward: Eigenvalue, };

/**
 * An edit of a model's text.
 */
export type Fix = {
/**
 * What the text will say, for a button.
 */
label: string,
/**
 * The first character to replace, counted from 0 in Unicode characters of the whole text.
 */
start: number,
/**
 * The character after the last one to replace.
 */
end: number,
/**
 * What takes their place.
 */
text: string, };

export type FixedPoint = { point: Array<number>, stability: Stability, };

/**
 * One mode at one value of a sweep.
 */
export type FollowedMode = {
/**
 * Its number throughout the sweep, counted from 1.
 */
mode: number,
/**
 * Its number in this value's run, counted from 1.
 */
run_mode: number,
/**
 * Its eigenvalue.
 */
eigenvalue: Eigenvalue,
/**
 * The number of modulus 1, as `[re, im]`, by which the run's Q is multiplied to align it.
 */
rotation: [number, number],
/**
 * How alike its Q is to the one that it continues, from 0 to 1. Absent where a mode is first seen.
 */
overlap: number | null, };

/**
 * E[Q(Xₜ)] = E[Q(Xₛ)] e^(λ(t − s)), from any start.
 */
export type Forecast = {
/**
 * The time s, and the mean of Q then.
 */
since: number, origin: [number, number],
/**
 * λ.
 */
eigenvalue: [number, number],
/**
 * How long it is worth following.
 */
horizon: number,
/**
 * A modulus that Q seldom exceeds.
 */
reach: number, };

/**
 * What the forward functions are learned from.
 */
export type ForwardData = "paths" | "boxes";

/**
 * Where a chart lies on its surface, in CSS pixels, and the ranges of its axes.
 */
export type Frame = { left: number, top: number, width: number, height: number, x: [number, number], y: [number, number],
/**
 * For a cloud: each axis's value as a multiple of the three states and of 1.
 */
lens: [[number, number, number, number], [number, number, number, number]] | null, };

/**
 * The function that a network learns.
 */
export type Function = "q" | "p0" | "p" | "isostable";

/**
 * The slowest real mode. Its backward eigenfunction Σ is the amplitude that goes with the phase.
 */
export type Isostable = {
/**
 * Its eigenvalue, which is negative.
 */
rate: number,
/**
 * The estimated error of that.
 */
error: number,
/**
 * The estimated relative error of Σ under P0.
 */
function_error: number, };

export type Kick = {
/**
 * The state, counted from 0, and what was added to it.
 */
state: number, size: number,
/**
 * arg Q before the kick, and what the kick added to it.
 */
phase: number, predicted: number,
/**
 * How far the kicked particles are ahead of the others, in radians, once the time is `due`.
 */
measured: number | null, due: number, };

/**
 * How the error of step 4's P depends on the choices of the fit.
 */
export type Lemma = {
/**
 * Where every path starts.
 */
start_point: Array<number>,
/**
 * The paper's K.
 */
paths: number,
/**
 * How many boxes the paths were counted in.
 */
boxes: number,
/**
 * The length of every fitting window, in the model's time.
 */
window_length: number,
/**
 * The known eigenvalues as (μ, ω), in the order in which they join the fit.
 */
eigenvalues: Array<[number, number]>,
/**
 * The estimated error of the run's own P. Errors below it cannot be measured.
 */
yardstick_error: number | null,
/**
 * Later and later windows.
 */
by_start: Array<LemmaTrial>,
/**
 * More and more slices in one window.
 */
by_slices: Array<LemmaTrial>,
/**
 * More and more modes in one window.
 */
by_modes: Array<LemmaTrial>, };

/**
 * The two parts of an error, which add in squares.
 */
export type LemmaTerms = {
/**
 * From the modes that the fit leaves out. Absent if the noise hides it, or if no such mode is known.
 */
bias: number | null,
/**
 * From the finite number of paths.
 */
noise: number, };

/**
 * One least-squares fit. Its errors are relative L2 errors over the boxes, apart from a multiple of P.
 */
export type LemmaTrial = {
/**
 * The time of the window's first slice: the paper's Tₛ.
 */
start: number,
/**
 * The paper's N.
 */
slices: number,
/**
 * The paper's M.
 */
modes: number,
/**
 * The distance from the run's P.
 */
error: number,
/**
 * The noise is the scatter between independent groups of paths, and the bias is the rest of the error.
 */
measured: LemmaTerms,
/**
 * The omitted modes, and independent binomial counts, each passed through the least-squares solver.
 */
predicted: LemmaTerms,
/**
 * The lemma's two scaling laws, with the constants that match `predicted` in the trial that all
 * three series share.
 */
law: LemmaTerms, };

/**
 * Everything that a shared address holds.
 *
 * ```
 * use eigendrift::{Link, Settings};
 *
 * let link = Link::new("dx = -x dt + dW", Settings::default());
 * let address = format!("https://example.org/#{}", link.encode()?);
 * assert_eq!(Link::decode(&address)?, link);
 * # Ok::<(), eigendrift::LinkError>(())
 * ```
 */
export type Link = {
/**
 * The model's text. A link may hold one with errors.
 */
model: string,
/**
 * The settings, the seed among them.
 */
settings: Settings,
/**
 * What the page shows. It changes no number, and only the page knows its keys.
 */
view: Record<string, unknown>,
/**
 * The outcome, if the run had finished.
 */
recorded: Recorded | null, };

/**
 * The two terms of a network's loss, as mean squares.
 */
export type Loss = {
/**
 * What the network learns. The isostable's reports no losses.
 */
function: "q" | "p0" | "p",
/**
 * The mode, counted from 1; 0 for P0.
 */
mode: number,
/**
 * Iterations so far, Adam's and the polish's together.
 */
iteration: number,
/**
 * Whether the polish has taken over from Adam.
 */
polishing: boolean,
/**
 * The residual of the operator.
 */
operator: number,
/**
 * The misfit to step 4's values.
 */
data: number,
/**
 * The units in each hidden layer of the network.
 */
width: number,
/**
 * The relative error of the function at its latest audit, once it has had one.
 */
error: number | null, };

/**
 * A real number with its estimated error.
 */
export type Measured = {
/**
 * The estimate.
 */
value: number,
/**
 * Its error.
 */
error: number, };

/**
 * A complex number with its estimated errors.
 */
export type MeasuredComplex = {
/**
 * The real part.
 */
re: number,
/**
 * The imaginary part.
 */
im: number,
/**
 * The error, as a radius in the complex plane.
 */
error: number,
/**
 * That of the real part alone.
 */
re_error: number,
/**
 * That of the imaginary part alone.
 */
im_error: number, };

/**
 * What the page shows of a `ModeCheck`.
 */
export type ModeSummary = { eigenvalue: Eigenvalue,
/**
 * Of λ, Q, P0 and P.
 */
agreements: [Agreement, Agreement, Agreement, Agreement], q_difference: Array<number>, };

/**
 * One mistake in a model.
 */
export type ModelError = {
/**
 * The line, counted from 1.
 */
line: number,
/**
 * The column, counted from 1 in Unicode characters.
 */
column: number,
/**
 * How many characters of that line are at fault. It is 0 only when the mistake has no place in
 * the text, such as an unknown parameter being set; the line and the column are then 1.
 */
length: number,
/**
 * What is wrong.
 */
message: string,
/**
 * What to do about it.
 */
remedy: string,
/**
 * Edits that would mend it. Where there are several, the text could mean any of them.
 */
fixes: Array<Fix>, };

/**
 * A remark on how a line was read, such as a stimulus that is taken at its last value.
 */
export type ModelNote = {
/**
 * The line, counted from 1.
 */
line: number,
/**
 * The remark.
 */
message: string, };

/**
 * One entry of the trace.
 */
export type Moment = { time: number,
/**
 * The states of the first particle, and its Q once there is one.
 */
lead: Array<number>, q: [number, number] | null,
/**
 * The mean of each state.
 */
mean: Array<number>,
/**
 * After a kick, the same for the particles that did not get it.
 */
unkicked: Array<number> | null, };

/**
 * The function of the state whose mean the simulations follow.
 */
export type Observable = "sketch" | { "box": Array<[number, number]> };

/**
 * A path, from time 0.
 */
export type Orbit = { times: Array<number>, points: Array<Array<number>>, };

/**
 * What a page needs to know of a model to give it controls.
 */
export type Outline = { title: string | null, states: Array<State>, parameters: Array<Parameter>, presets: Array<Preset>, has_noise: boolean, notes: Array<ModelNote>, time_unit: string | null, };

/**
 * A named number that can be set without editing the equations.
 */
export type Parameter = {
/**
 * The name, as the model spells it.
 */
name: string,
/**
 * The value in force.
 */
value: number,
/**
 * The ends of its slider, if the model gives a range.
 */
range: [number, number] | null,
/**
 * Its unit, if the model gives one.
 */
unit?: string, };

/**
 * A real number to show of a complex one.
 */
export type Part = "phase" | "modulus" | "real" | "imaginary";

/**
 * The points of step 1, each a list of states.
 */
export type Points = {
/**
 * The states, each with the window and the start that the run uses.
 */
states: Array<State>,
/**
 * Where the backward paths start: the paper's X.
 */
training: Array<Array<number>>,
/**
 * A sample of where the operator is enforced: the paper's Y.
 */
reference: Array<Array<number>>,
/**
 * The pilot's rough Q of mode 1, at stationary points.
 */
sketch: Estimates, };

/**
 * As much of a population as a figure can show.
 */
export type PopulationExcerpt = { time_unit: string | null,
/**
 * The first and last time of the map.
 */
span: [number, number],
/**
 * The cells that have a rhythm, and the phases of some, in the order of their first peaks.
 */
cells: number, phases: Array<Array<number | null>>,
/**
 * Times with the order parameter.
 */
synchrony: Array<[number, number]>, };

/**
 * What a [`Survey`] found. Another attractor may lie where it did not look.
 */
export type Portrait = {
/**
 * The states, each with a window and a start.
 */
states: Array<State>, fixed_points: Array<FixedPoint>,
/**
 * One lap of each cycle. The start's comes first, if it reaches one.
 */
cycles: Array<Orbit>,
/**
 * Where the path from the start goes.
 */
fate: Fate, };

/**
 * Values of some parameters that go together, under a name such as "firing".
 */
export type Preset = {
/**
 * One or more words.
 */
name: string,
/**
 * What to give [`Model::with_parameters`], or a run's settings.
 */
values: { [key in string]?: number }, };

/**
 * Mode 1 at some parameter values, roughly.
 */
export type Preview = {
/**
 * λ1 as `[re, im]`.
 */
eigenvalue: [number, number],
/**
 * The operator's loss for the function that was asked for, as a run's `Loss` measures it.
 */
residual: number,
/**
 * The networks. Only Q, the function that was asked for, and P0 with P, have moved.
 */
fields: unknown, };

/**
 * A piece of printed mathematics.
 */
export type Print = { shape: Shape,
/**
 * What a shape without parts shows.
 */
text: string,
/**
 * Rows of pieces, each read from left to right.
 */
parts: Array<Array<Print>>, };

/**
 * What the user knows of a table. Columns are given by name, or by number from 1.
 */
export type ReadOptions = {
/**
 * The signals, in the order wanted. If empty, every column that can be one.
 */
columns: Array<string>,
/**
 * The column of times.
 */
time?: string,
/**
 * The time from one row to the next, in place of a column of times.
 */
step?: number,
/**
 * The decimal mark, where the numbers leave it open.
 */
decimal?: DecimalMark,
/**
 * The order of day and month, where the dates leave it open.
 */
dates?: DateOrder,
/**
 * The number of lines before the table, where they could be taken for a part of it.
 */
skip?: number,
/**
 * A workbook's sheet. Without it, the first that holds data.
 */
sheet?: string,
/**
 * Whether a table with time along its header is turned into one with a row for each sample. Without it, that
 * happens unless a column is chosen that only the table as it stands has.
 */
reshape?: boolean, };

/**
 * The particles at one moment.
 */
export type Reading = {
/**
 * The time since the release.
 */
time: number,
/**
 * The mean of Q over the particles that are left.
 */
mean: [number, number],
/**
 * What the eigenvalue predicts for it.
 */
predicted: [number, number],
/**
 * The farthest that the two have been apart, if that is more than chance explains.
 */
miss: number | null,
/**
 * The particles that are left.
 */
count: number,
/**
 * The particles that have blown up.
 */
lost: number,
/**
 * The kick that they began with, if any.
 */
kick: Kick | null, };

/**
 * A set of choices for the same five steps.
 */
export type Recipe = "automatic" | "paper";

/**
 * What a run gave when its link was made.
 */
export type Recorded = {
/**
 * The real part of λ1.
 */
re: number,
/**
 * The imaginary part of λ1.
 */
im: number,
/**
 * The estimated error of λ1, as a radius in the complex plane.
 */
error: number,
/**
 * The digest of the run.
 */
digest: string, };

/**
 * An option of [`ReadOptions`](crate::ReadOptions) that may get past an error.
 *
 * An error's message says only how to mend the file. A front end that has such an option adds it, in its own
 * words.
 */
export type Remedy = { "option": "columns" } | { "option": "time" } | { "option": "step",
/**
 * When that is right, as words to follow "if".
 */
condition: string | null, } | { "option": "decimal" } | { "option": "dates" };

/**
 * The result of a run, without its eigenfunctions.
 */
export type Report = {
/**
 * The version of this layout.
 */
format: number,
/**
 * The seed of the run.
 */
seed: number,
/**
 * A hash of the computed numbers. Timings are left out.
 */
digest: string,
/**
 * λ1, the slowest-decaying complex eigenvalue, or the slowest real one if nothing oscillates.
 */
lambda1: Eigenvalue,
/**
 * λ1, then the other modes that were asked for, by decay rate.
 */
modes: Array<Eigenvalue>,
/**
 * The slowest real mode, if it was asked for and found.
 */
isostable?: Isostable,
/**
 * Step 3's estimates of λ1, before any network.
 */
fits: Fits,
/**
 * The estimated errors of mode 1's functions.
 */
errors: Errors,
/**
 * The same for each mode.
 */
mode_errors: Array<Errors>,
/**
 * μn² + iωn as `[re, im]`, for n from 1 to the number of modes: where the harmonics of a limit cycle
 * with weak noise would lie. It is empty if nothing oscillates.
 */
parabola: Array<[number, number]>,
/**
 * For each mode, the point at which its Q is real and positive: the start, unless Q vanishes there.
 */
anchors: Array<Array<number>>,
/**
 * What a reader should know before trusting the result.
 */
warnings: Array<Warning>,
/**
 * What the run cost.
 */
work: Work,
/**
 * The model's text.
 */
model: string,
/**
 * The settings that were asked for.
 */
settings: Settings,
/**
 * Every choice, whoever made it.
 */
choices: Choices,
/**
 * The states, each with the window and the start that the run used.
 */
states: Array<State>, };

/**
 * What kicks, drives and changes of parameters do to one mode.
 */
export type Response = {
/**
 * The mode, counted from 1.
 */
mode: number,
/**
 * Its eigenvalue.
 */
eigenvalue: Eigenvalue,
/**
 * The run's arg Q at which the phase is counted as 0 here.
 */
zero: number,
/**
 * The mean rate at which the unwrapped phase advances: 2π over the mean period. It need not be ω.
 */
mean_frequency: Measured,
/**
 * Equally spaced phases from −π, at which every curve is given. There are none for a real mode.
 */
phases: Array<number>,
/**
 * The drift of the reduced equation dψ = drift(ψ) dt + √(2 diffusion(ψ)) dW, in Itô's sense.
 */
drift: Curve,
/**
 * Its diffusion.
 */
diffusion: Curve,
/**
 * One for each state, in the model's order.
 */
states: Array<StateResponse>,
/**
 * One for each parameter that has one, in the model's order.
 */
sensitivities: Array<Sensitivity>,
/**
 * What a reader should know before trusting these.
 */
warnings: Array<Warning>, };

/**
 * What is shown of a response.
 */
export type ResponseView = { "curve": { state: number, kicks: Array<[number, number]>, with_resonance: boolean, } } | "reduced";

/**
 * One of the rhythms in a recording.
 */
export type Rhythm = {
/**
 * In the recording's unit of time.
 */
period: number,
/**
 * The part of the variance that it explains, from 0 to 1. Each column counts alike.
 */
share: number,
/**
 * The period of the rhythm whose shape it belongs to, if it is a harmonic.
 */
harmonic_of: number | null, };

/**
 * The functions at one point, named as `eigendrift eval` names its columns.
 */
export type Row = { q_re: number, q_im: number, phase: number, p0: number | null, p_re: number | null, p_im: number | null, h_re: number | null, h_im: number | null, isostable?: number, };

/**
 * An event of a run.
 */
export type RunUpdate = { "type": "progress", step: Step, fraction: number, } | { "type": "points", points: Points,
/**
 * How the page moves its particles. Only the engine reads it.
 */
motion: unknown, } | { "type": "decays", decays: Decays, } | { "type": "estimates", estimates: Estimates, } | { "type": "training", loss: Loss,
/**
 * The networks, or null if they were sent a moment ago.
 */
fields: unknown, } | { "type": "answer", report: Report, fields: unknown, };

/**
 * The time, the signal, the phase and the baseline.
 */
export type Sample = [number, number, number | null, number | null];

/**
 * Pairs of numbers on a square grid, in rows from the bottom. Two zeros stand for no value.
 */
export type Samples = {
/**
 * The range of each state. The outer nodes lie on its ends.
 */
extent: [[number, number], [number, number]], columns: number, values: Array<[number, number]>, };

/**
 * How much of the window shows, and what is drawn over it.
 */
export type Scenery = { zoom: Zoom,
/**
 * How far the picture is paled, so that particles stand out from their own colours.
 */
veil: number,
/**
 * For the cycles and the fixed points.
 */
portrait: Portrait | null,
/**
 * For the nullclines, with the names of the two states.
 */
drifts: [Samples, [string, string]] | null,
/**
 * The asymptotic phase, and whether its isochrons are drawn in ink.
 */
phases: [Samples, boolean] | null, };

/**
 * A way to take a time step.
 */
export type Scheme = "runge-kutta" | "rosenbrock" | "platen";

/**
 * Wall-clock time, by step.
 */
export type Seconds = {
/**
 * The pilot simulation and step 1.
 */
points: number,
/**
 * Step 2.
 */
simulate: number,
/**
 * Steps 3 and 4.
 */
fit: number,
/**
 * Step 5, with the error estimates.
 */
train: number,
/**
 * The whole run.
 */
total: number, };

/**
 * How the eigenvalue moves with one parameter.
 */
export type Sensitivity = {
/**
 * The parameter's name.
 */
name: string,
/**
 * dλ/dθ.
 */
slope: MeasuredComplex, };

/**
 * The text of a recording's `result.json`, and what its figure shows.
 */
export type SeriesAnswer = { "kind": "series", result: string, excerpt: SeriesExcerpt, } | { "kind": "population", result: string, excerpt: PopulationExcerpt, };

/**
 * As much of a recording's result as a figure can show.
 */
export type SeriesExcerpt = { time_unit: string | null, signal_title: string,
/**
 * Unbroken parts from the start of the first trial.
 */
trace: Array<Array<Sample>>,
/**
 * The decimal logarithms of the period, the power and the background's power.
 */
spectrum: Array<[number, number, number]>,
/**
 * That of λ1's period, and those of the other rhythms.
 */
period: number | null, others: Array<number>,
/**
 * Q at samples from the whole recording, where no decay was measured.
 */
plane: Array<[number, number]>, decay: Decay, };

/**
 * The result for a recording, without its phases: the contents of `result.json`.
 */
export type SeriesReport = {
/**
 * The version of this layout.
 */
format: number,
/**
 * The seed of the analysis.
 */
seed: number,
/**
 * A hash of λ1 and of Q at every sample.
 */
digest: string,
/**
 * λ1 in the recording's unit of time, real if nothing oscillates. Its error is two standard errors.
 */
lambda1: Eigenvalue,
/**
 * λ1 alone.
 */
modes: Array<Eigenvalue>,
/**
 * 2π/ω, unless nothing oscillates.
 */
period: number | null,
/**
 * The periods that the recording holds; 0 if nothing oscillates.
 */
cycles: number,
/**
 * Every rhythm that was found, from the strongest.
 */
rhythms: Array<Rhythm>,
/**
 * The column that shows λ1 best, unless a mixture of many does.
 */
column: string | null,
/**
 * The phase at which the rhythm is highest there.
 */
peak_phase: number | null,
/**
 * Whether the recording cannot tell the rate of decay. The period and the phase still hold.
 */
decay_unknown: boolean,
/**
 * Whether Q is a wave fitted around each sample, and no function of a state. Then `decay` is empty.
 */
fitted_wave: boolean,
/**
 * The state that was used.
 */
embedding: Embedding,
/**
 * Whether Q is a network. Otherwise it is linear in the state.
 */
network: boolean,
/**
 * The autocorrelation of Q, with its fit.
 */
decay: Decay,
/**
 * What a reader should know before trusting the result, the recording's own warnings first.
 */
warnings: Array<Warning>,
/**
 * What the analysis cost.
 */
work: Work,
/**
 * The settings that were asked for.
 */
settings: SeriesSettings, };

/**
 * Everything besides the recording that decides the numbers.
 */
export type SeriesSettings = {
/**
 * The network's first weights derive from this.
 */
seed: number,
/**
 * The size of the network, and of the sample that it is trained on.
 */
effort: Effort,
/**
 * The delay in samples, in place of the automatic one.
 */
lag: number | null,
/**
 * The coordinates that each column gives to the state, in place of the automatic number.
 */
dimension: number | null,
/**
 * Take the rhythm near this period for λ1, in place of the one that decays most slowly.
 */
period: number | null, };

/**
 * An event in the analysis of a recording.
 */
export type SeriesUpdate = { "type": "read", columns: ColumnsTaken, samples: number, segments: number, step: number, warnings: Array<Warning>, } | { "type": "unread",
/**
 * No column has a role.
 */
columns: ColumnsTaken, remedies: Array<Remedy>, } | { "type": "progress", fraction: number, };

/**
 * Everything besides the model's text that decides a run's numbers.
 */
export type Settings = {
/**
 * Every random number derives from this.
 */
seed: number,
/**
 * The accuracy aimed at, and the work allowed for it.
 */
effort: Effort,
/**
 * Parameter values that replace those in the model's text.
 */
set: { [key in string]?: number },
/**
 * How many modes are computed, λ1 among them.
 */
modes: number,
/**
 * Whether the isostable is computed too. It changes no other number.
 */
isostable?: boolean,
/**
 * Whose choices fill in for those that are not given.
 */
recipe: Recipe,
/**
 * Choices that replace the recipe's.
 */
choices: Choices, };

/**
 * How a `Print` is laid out.
 */
export type Shape = "number" | "name" | "word" | "differential" | "sign" | "operator" | "times" | "brackets" | "interval" | "modulus" | "root" | "fraction" | "power" | "cases";

/**
 * The states along a picture's axes, and the values of all the others.
 */
export type Slice = {
/**
 * One index for a curve, or two for a map.
 */
axes: Array<number>,
/**
 * A point of the slice.
 */
through: Array<number>, };

/**
 * Paths from one point, counted on a grid over the windows of the first two states.
 */
export type Spread = {
/**
 * Where the paths start.
 */
start: Array<number>,
/**
 * How many there are.
 */
paths: number,
/**
 * Bins along each state.
 */
bins: number,
/**
 * The time of each snapshot.
 */
times: Array<number>,
/**
 * For each snapshot, the paths in each bin. The first state varies fastest.
 */
counts: Array<Array<number>>, };

/**
 * By the linear part of the drift.
 */
export type Stability = "stable" | "saddle" | "unstable" | "neutral";

/**
 * The distribution that the forward paths start from.
 */
export type Start = "stationary" | "point" | { "normal": Array<number> } | { "uniform": Array<[number, number]> };

/**
 * One coordinate of a model.
 */
export type State = {
/**
 * The name, without the `d` of its equation.
 */
name: string,
/**
 * The line of its equation, counted from 1.
 */
line: number,
/**
 * The lower and upper end of its window, if the model gives one.
 */
window: [number, number] | null,
/**
 * What paths do at the ends of the window.
 */
boundary: Boundary,
/**
 * Its value at the start point, if the model gives one.
 */
start: number | null,
/**
 * Its unit, if the model gives one.
 */
unit?: string, };

/**
 * What a small push on one state does.
 */
export type StateResponse = {
/**
 * The state's name.
 */
name: string,
/**
 * Its unit, if the model gives one.
 */
unit: string | null,
/**
 * The phase response curve: the mean advance in radians for each unit of a kick.
 */
curve: Curve,
/**
 * The standard deviation of that advance among states of the same phase.
 */
spread: Array<number>,
/**
 * The curve of the model without its noise, if that has a cycle.
 */
noiseless: Array<number> | null,
/**
 * β, the mean of ∂Q/∂x. A drive ε e^(iνt) on this state gives Q the mean ε β e^(iνt) / (iν − λ).
 */
susceptibility: MeasuredComplex, };

/**
 * The five steps of the method.
 */
export type Step = "points" | "simulate" | "decay" | "least-squares" | "train";

/**
 * How a figure looks. Lengths are in CSS pixels.
 */
export type Style = {
/**
 * Axis titles.
 */
ink: [number, number, number],
/**
 * Tick labels and minor marks.
 */
muted: [number, number, number],
/**
 * Grid lines.
 */
rule: [number, number, number],
/**
 * The first series.
 */
accent: [number, number, number],
/**
 * The second series.
 */
contrast: [number, number, number],
/**
 * The background.
 */
paper: [number, number, number],
/**
 * A CSS font family.
 */
font: string,
/**
 * The size of tick labels.
 */
fontSize: number,
/**
 * The width of curves.
 */
lineWidth: number, };

/**
 * One part of one function of one mode.
 */
export type Subject = { fields: unknown, states: Array<State>, mode: number, function: Function, part: Part,
/**
 * Points of the stationary paths. Without any, nothing fades.
 */
visited: Array<Array<number>>, };

/**
 * What became of one value of a sweep.
 */
export type SweepPoint = {
/**
 * The parameter's value.
 */
value: number,
/**
 * The digest of its run, unless that failed.
 */
digest: string | null,
/**
 * Why its run failed, if it did.
 */
failure: string | null,
/**
 * The run's modes, in the order of the sweep's numbers.
 */
modes: Array<FollowedMode>,
/**
 * Where following is in doubt. The run's own warnings are in its report.
 */
warnings: Array<Warning>, };

/**
 * What the page shows of a `Trajectory`.
 */
export type TrajectorySummary = { excerpt: Excerpt, central_share: number | null, warnings: Array<Warning>, };

/**
 * A model from XPPAUT, SBML or LaTeX, as model text.
 */
export type Translation = {
/**
 * The model, which [`Model::parse`](crate::Model::parse) accepts. One from LaTeX may still lack values.
 */
text: string,
/**
 * What was left out or read in a way that may surprise, each note with its lines in the file.
 */
notes: Array<string>,
/**
 * The parameters that keep noise off by being 0, each with a value that would suit the model.
 */
switches: Array<[string, number]>,
/**
 * For a model without noise, its text with some: the switches are on, or else every state gains a term.
 */
with_noise: string | null, };

/**
 * What a series of trials varies.
 */
export type Varied = "start" | "slices" | "modes";

/**
 * A reason for caution.
 */
export type Warning = {
/**
 * A stable name for programs to match.
 */
code: string,
/**
 * What happened and what to try.
 */
message: string, };

/**
 * What a run cost.
 */
export type Work = {
/**
 * Time steps, summed over all paths.
 */
sde_steps: number,
/**
 * Iterations of Alternating Adam, summed over the networks.
 */
adam_iterations: number,
/**
 * Iterations of the polish, summed over the networks.
 */
polish_iterations: number,
/**
 * Wall-clock time.
 */
seconds: Seconds, };

export type Zoom = {
/**
 * The middle of the picture, as a share of the window across and up.
 */
centre: [number, number],
/**
 * At 1 the whole window shows.
 */
factor: number, };
