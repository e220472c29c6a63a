//! Points, in whole hundredths, so that sums are exact and the same on every machine.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Points(pub u64);

impl Points {
    pub const ONE: Self = Self(100);

    /// Reads `2`, `0.5` or `1,25`, up to 10,000.
    pub fn parse(text: &str) -> Option<Self> {
        let hundredths = text.trim().replace(',', ".").parse::<f64>().ok()? * 100.0;
        let is_whole = (hundredths - hundredths.round()).abs() < 1e-6;
        ((0.0..=1e6).contains(&hundredths) && is_whole).then(|| Self(hundredths.round() as u64))
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// `1 point`, `2.5 points`.
    pub fn with_unit(self) -> String {
        format!("{self} point{}", if self == Self::ONE { "" } else { "s" })
    }
}

/// With no trailing zeros: `2`, `5.7`, `0.25`.
impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_f64().fmt(f)
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        Self(points.map(|points| points.0).sum())
    }
}

impl serde::Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            serializer.serialize_u64(self.0 / 100)
        } else {
            serializer.serialize_f64(self.as_f64())
        }
    }
}
