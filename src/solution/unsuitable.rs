//! Why a model is refused.

/// Why the method does not apply to a model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsuitable {
    /// No equation has noise.
    #[error(
        "the model has no noise, so nothing decays and there is no eigenfunction to find. \
         Add a term such as `+ 0.1 dW` to an equation, or check that its noise parameter is not 0"
    )]
    NoNoise,
    /// The paths gather at one point.
    #[error(
        "the paths come to rest at {point}, where the noise vanishes or is too weak to register in seven \
         digits. Start elsewhere, or add noise that acts there"
    )]
    AtRest {
        /// Where they rest.
        point: String,
    },
    /// Paths run off to infinity.
    #[error(
        "the model blows up: {state} grows without bound (its equation is on line {line}). \
         Check the signs in that equation, weaken the noise, or make its window `reflecting`"
    )]
    BlowsUp {
        /// The state that does.
        state: String,
        /// The line of its equation.
        line: usize,
    },
    /// An equation has no value somewhere that paths go.
    #[error(
        "the equation for {state} on line {line} is NaN or infinite at or next to {point}. Look for a root or \
         logarithm of a negative number, a division by zero, or a value beyond 1e38. A `reflecting` window keeps \
         paths out. If the states are far from 1 in size, give them start values"
    )]
    Undefined {
        /// The state whose equation it is.
        state: String,
        /// The line of that equation.
        line: usize,
        /// The last point reached.
        point: String,
    },
    /// The paths never forget where they started.
    #[error(
        "the model does not settle: {state} (line {line}) still depends on its start after a time of {time:.3e}, \
         the longest that the pilot can afford. A state that drifts needs a restoring force or a `reflecting` or \
         `periodic` window; one that mixes slowly needs more noise, or more effort"
    )]
    Unsettled {
        /// The state with the longest memory.
        state: String,
        /// The line of its equation.
        line: usize,
        /// How long was simulated.
        time: f64,
    },
    /// One state forces steps too short for another ever to settle, even in the implicit scheme.
    #[error(
        "the model is too stiff: {state} (line {line}) moves {ratio:.0e} times faster than {slow}, in a way that no \
         step can skip, and {slow} does not settle in the steps that the pilot can afford. Slow {state} down, replace \
         it by its average, or try more effort"
    )]
    TooStiff {
        /// The fast state.
        state: String,
        /// The line of its equation.
        line: usize,
        /// The state that has not settled.
        slow: String,
        /// The ratio of their rates.
        ratio: f64,
    },
    /// A state's fluctuations are lost in rounding.
    #[error(
        "{state} (line {line}) varies by only {spread:.1e} around {centre:.6e}, too little for the seven digits \
         that the simulation keeps. Write the model for the difference from that value"
    )]
    Unresolved {
        /// The state.
        state: String,
        /// The line of its equation.
        line: usize,
        /// Its mean.
        centre: f64,
        /// Its standard deviation.
        spread: f64,
    },
    /// A curved surface holds the paths for ever.
    #[error(
        "{quantity} never changes, so the paths keep to the surface that they start on, which a simulation cannot do \
         exactly. Write the model in coordinates on that surface, such as a `periodic` angle, or add a force that \
         restores {quantity}"
    )]
    Conserved {
        /// The conserved quantity, in the model's language.
        quantity: String,
    },
    /// The pilot resolved no eigenvalue at all.
    #[error("the pilot simulation found no mode that decays slowly enough to measure. Try another seed")]
    NoModes,
}
