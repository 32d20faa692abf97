//! By car, by bicycle or on foot.

use std::fmt;

const CAR_WORDS: &[&str] =
    &["car", "van", "truck", "lorry", "driving", "auto", "default", "voiture", "camion", "camionnette", "fourgon"];
const BICYCLE_WORDS: &[&str] = &["bicycle", "bike", "ebike", "cargobike", "cycle", "cycling", "velo", "vélo"];
const FOOT_WORDS: &[&str] = &["foot", "walk", "walking", "pedestrian", "pied", "marche", "pieton", "piéton"];
const DETOUR: f64 = 1.3;

/// A way of getting about on roads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Or a van.
    Car,
    /// It may be pushed where only walkers go.
    Bicycle,
    /// One-way streets do not apply.
    Foot,
}

impl Mode {
    pub(in crate::geo) const ALL: [Self; 3] = [Self::Car, Self::Bicycle, Self::Foot];

    /// The mode that a word of a profile's name gives, such as `bike` in `cargo-bike`, or else the car.
    pub fn of_profile(name: &str) -> Self {
        Self::named_in(name).unwrap_or(Self::Car)
    }

    pub(super) fn named_in(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let has = |words: &[&str]| name.split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word));
        let modes = [(Self::Bicycle, BICYCLE_WORDS), (Self::Foot, FOOT_WORDS), (Self::Car, CAR_WORDS)];
        modes.into_iter().find(|(_, words)| has(words)).map(|(mode, _)| mode)
    }

    /// The seconds and metres that it takes to cover a straight line where no road is known.
    pub(in crate::geo) fn estimate(self, straight_metres: f64) -> (f64, f64) {
        let kmh = match self {
            Self::Car => 40.0,
            Self::Bicycle => 15.0,
            Self::Foot => 5.0,
        };
        (straight_metres * DETOUR * 3.6 / kmh, straight_metres * DETOUR)
    }
}

/// `by car`, `by bicycle`, `on foot`.
impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Car => "by car",
            Self::Bicycle => "by bicycle",
            Self::Foot => "on foot",
        })
    }
}
