//! What a run showed of its steps while it worked.

use serde::{Deserialize, Serialize};

use super::{Decays, Estimates, Event, Loss, Monitor, Points};

/// A monitor that keeps the news of the five steps. A run that nothing watched has an empty one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct History {
    /// Step 1's points.
    pub points: Option<Points>,
    /// Step 2's signals, with step 3's fits.
    pub decays: Option<Decays>,
    /// Step 4's values of Q.
    pub estimates: Option<Estimates>,
    /// Step 5's losses.
    pub losses: Vec<Loss>,
}

impl Monitor for History {
    /// JSON has no infinity and no NaN, so news that holds one is left out and the rest stays readable.
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Points(points) => self.points = storable(points),
            Event::Decays(decays) => self.decays = storable(decays),
            Event::Estimates(estimates) => self.estimates = storable(estimates),
            Event::Training { loss, .. } => self.losses.extend(storable(&loss)),
            Event::Progress { .. } | Event::Answer(_) => {}
        }
    }
}

fn storable<T: Serialize + serde::de::DeserializeOwned>(news: &T) -> Option<T> {
    serde_json::from_str(&serde_json::to_string(news).ok()?).ok()
}
