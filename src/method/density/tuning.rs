//! The density's tuning constants. Counts are those of standard effort.

// The mixtures.

/// The most components, and the points that each of a mixture's numbers needs, lest it mostly fit their noise.
/// The rough mixture only has to lead the network, and to keep its mass near the paths.
pub const ROUGH: (usize, usize) = (96, 40);
/// One that stands in for the network has the first size. If its error is still so many aims, it grows to the second,
/// on twice as many points.
pub const FINE: [(usize, usize); 2] = [(256, 150), (1024, 125)];
pub const GROWS_ABOVE: f64 = 2.5;
/// A mixture grows by this factor at a time, with so many updates between: if it is rough, and if it is fine.
pub const GROWTH: f64 = 1.3;
pub const UPDATES: [usize; 2] = [4, 8];
/// An update takes this many points for each number, and at least so many. The last ones take ever more.
pub const BATCH_PER_NUMBER: usize = 8;
pub const LEAST_BATCH: usize = 2048;
pub const LAST_UPDATES: [usize; 2] = [6, 40];
/// A component splits by its mass times this power of its height. The rough mixture must cover all the paths. The fine
/// one is P0, whose error counts by the square of the height; on Hodgkin–Huxley the rough one's lean doubled that error.
pub const HEIGHT_LEANS: [f64; 2] = [0.5, 1.6];
/// The halves of a component that splits are this many of its deviations from its centre.
pub const SPLIT: f64 = 0.7;
/// An update counts this many points, for each state, that say that the component is right as it is.
pub const INERTIA: f64 = 3.0;
/// Below this share of a point, a component need not learn from it.
pub const LEAST_SHARE: f32 = 1e-3;
/// The first component stays as wide as all the points, with at least this mass, so that no point is far from all.
pub const BACKGROUND: f64 = 1e-3;
/// A component's least deviation: that of rounding, or where there is no density, more than paths stray from their set.
pub const THINNEST: f64 = 3e-8;
pub const THINNEST_CONFINED: f64 = 0.01;
/// Its largest in radians, so that it ends before it wraps.
pub const WIDEST: f64 = 0.85;

// The trails.

pub const TRAIL_PATHS: usize = 4096;
/// Their time step is halved, at most so often, while a trail then costs less than a simulation. A neuron's past is
/// written in fine detail of its gates, so h is far more sensitive to the step than Q is.
pub const MOST_HALVINGS: usize = 2;
/// Steps that sharpen a stiff model's points shrink by this factor, and are this many of each size. The last is
/// at most this times 1 over the fast rate.
pub const SHARPENING: (f64, usize) = (4.0, 2);
pub const SHARP: f64 = 0.5;
/// The points for a fine mixture, as far as their values are no more than this, and those for h.
pub const DENSITY_POINTS: usize = 1 << 20;
pub const DENSITY_VALUES: usize = 6 << 20;
pub const RATIO_POINTS: usize = 1 << 18;
/// The past of a damped mode is noisier. One that does not turn at all gets this many times the points for h.
pub const DAMPED_POINTS: f64 = 4.0;
/// The time between two points of a path, in radians of the mode. A density needs them independent, and h their past.
pub const DENSITY_GAP: f64 = 6.0;
pub const RATIO_GAP: f64 = 1.0;
/// A mean over the past forgets at this share of |λ|, beyond the mode's own decay. Longer means are noisier.
pub const FORGETTING: f64 = 0.35;

// The witness.

/// The most polynomials for one component, and their highest degree.
pub const MOST_POLYNOMIALS: usize = 2000;
pub const HIGHEST_DEGREE: usize = 4;
/// The error of P0 counts most where P0 is high, and so do its polynomials, as far as that only doubles their variance.
pub const FOCUS_COST: f64 = 2.0;
/// A squared error is certain once it is this many times its own deviation.
pub const CERTAIN: f64 = 3.0;
