//! The discount on light rows, which gathers the weights on few.
//!
//! Pricing and checkers pay for each weight, and left alone the master spreads them over all rows that serve equally
//! well. So the root begins with a discount, which fades once the weights have gathered.

/// The root starts with this discount, and ends with that. A higher start leaves fewer weights, and takes longer.
const FIRST: f32 = 0.25;
const LAST: f32 = 1e-5;
/// What is left of it each time that it fades.
const FIRST_DECAY: f32 = 0.5;
/// Exact pricing that fails raises it so many times, and to at least so much. It then fades more slowly, so that there are
/// rounds whose weights are both few and good.
const RELIEF: f32 = 4.0;
const LEAST_RELIEF: f32 = 0.1;
const SLOWEST_DECAY: f32 = 0.85;
/// It stays at so much while rows are still being added. Less gains hardly any value, and makes pricing far harder.
const HELD: f32 = 0.03;

#[derive(Clone, Copy)]
pub(crate) struct Discount {
    pub(super) value: f32,
    decay: f32,
}

impl Discount {
    pub(super) const NONE: Self = Self { value: 0.0, decay: FIRST_DECAY };
    pub(super) const AT_ROOT: Self = Self { value: FIRST, decay: FIRST_DECAY };

    /// Whether the weights are near enough to the optimum to say which bicliques are good.
    pub(super) fn has_settled(self) -> bool {
        self.value < FIRST / 2.0
    }

    pub(super) fn fade(&mut self) {
        self.value = if self.value > LAST { self.value * self.decay } else { 0.0 };
    }

    pub(super) fn hold(&mut self) {
        self.value = self.value.max(HELD);
    }

    pub(super) fn relieve(&mut self) {
        self.value = (self.value * RELIEF).clamp(LEAST_RELIEF, FIRST);
        self.decay = self.decay.sqrt().min(SLOWEST_DECAY);
    }
}
