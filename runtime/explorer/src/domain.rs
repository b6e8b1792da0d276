//! The alternatives of one choice, and which of them are boundary values.

/// How the program reads the number that was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Unsigned,
    /// In two's complement.
    Signed,
    /// As the bits of an `f32` or `f64`.
    Float,
}

/// The numbers `0..=max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Domain {
    pub kind: Kind,
    pub max: u128,
}

/// In a domain up to this size, such as an enum's variants, every value is a boundary value.
const SMALL: u128 = 15;

macro_rules! float_boundaries {
    ($float:ident) => {
        [
            0.0,
            -0.0,
            1.0,
            -1.0,
            $float::MIN_POSITIVE,
            $float::MAX,
            $float::MIN,
            $float::INFINITY,
            $float::NEG_INFINITY,
            $float::NAN,
        ]
        .map(|value: $float| u128::from(value.to_bits()))
    };
}

impl Domain {
    /// The indices `0..count`. `count` must be at least one.
    pub fn index(count: usize) -> Self {
        Self { kind: Kind::Unsigned, max: count as u128 - 1 }
    }

    /// Any pattern of `bits` bits.
    pub fn bits(kind: Kind, bits: u32) -> Self {
        Self { kind, max: u128::MAX >> (128 - bits) }
    }

    pub(crate) fn is_small(self) -> bool {
        self.max <= SMALL
    }

    /// How many bits the largest alternative has.
    pub(crate) fn width(self) -> u32 {
        128 - self.max.leading_zeros()
    }

    /// The boundary values of a domain that is not small. They always include zero.
    pub(crate) fn boundaries(self) -> [u128; 10] {
        let (max, half) = (self.max, self.max / 2);
        match self.kind {
            Kind::Float if self.width() == 32 => float_boundaries!(f32),
            Kind::Float => float_boundaries!(f64),
            // The values around `half` are a signed type's `MAX` and `MIN`.
            Kind::Unsigned | Kind::Signed => {
                [0, 1, 2, 3, half - 1, half, half + 1, half + 2, max - 1, max]
            }
        }
    }

    pub(crate) fn boundary_after(self, value: u128) -> Option<u128> {
        if self.is_small() {
            return self.value_after(value);
        }
        self.boundaries().into_iter().filter(|&boundary| boundary > value).min()
    }

    /// The alternative that follows `value`, unless it is the last.
    pub fn value_after(self, value: u128) -> Option<u128> {
        (value < self.max).then(|| value + 1)
    }

    /// The alternative that the program reads as `number`, wrapped around if there is none.
    pub(crate) fn nearest(self, number: i128) -> u128 {
        match self.kind {
            Kind::Float if self.width() == 32 => (number as f32).to_bits().into(),
            Kind::Float => (number as f64).to_bits().into(),
            Kind::Unsigned | Kind::Signed => self.wrap(number as u128),
        }
    }

    pub(crate) fn wrap(self, value: u128) -> u128 {
        self.max.checked_add(1).map_or(value, |count| value % count)
    }
}
