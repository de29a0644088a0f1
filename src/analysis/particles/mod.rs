//! Paths from one point, simulated for show. They change none of a run's numbers.

#[cfg(any(test, target_arch = "wasm32"))]
mod forecast;
#[cfg(any(test, target_arch = "wasm32"))]
mod kick;
mod spread;
#[cfg(any(test, target_arch = "wasm32"))]
mod swarm;
#[cfg(test)]
pub(crate) mod tests;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use forecast::Forecast;
pub(crate) use spread::Spread;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use swarm::Swarm;
#[cfg(test)]
pub(crate) use swarm::{Moment, Reading};
