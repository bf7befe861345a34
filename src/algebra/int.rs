//! Integers of any size that cost a machine word's arithmetic while they are small.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Num, One, Signed, ToPrimitive, Zero};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::cmp::Ordering;
use std::{fmt, iter, ops, str::FromStr};

/// An exact integer of any size.
///
/// ```
/// use moriscope::Int;
/// let big = Int::from(10).pow(30) + Int::from(1);
/// assert_eq!(big.to_string(), "1000000000000000000000000000001");
/// assert_eq!(big.to_i64(), None);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`, so the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}
use Repr::{Big, Small};

/// An exact fraction in lowest terms.
pub type Rational = num_rational::Ratio<Int>;

impl Int {
    /// The integer 0.
    pub const ZERO: Int = Int(Small(0));
    /// The integer 1.
    pub const ONE: Int = Int(Small(1));

    /// The value as a machine integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    /// The value in two machine words, if it fits.
    pub(crate) fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Small(value) => Some((*value).into()),
            Big(value) => value.to_i128(),
        }
    }

    /// The value raised to a power.
    pub fn pow(&self, exponent: u32) -> Int {
        match self.to_i64().and_then(|value| value.checked_pow(exponent)) {
            Some(power) => power.into(),
            None => self.to_big().pow(exponent).into(),
        }
    }

    /// The square root rounded down, unless the value is negative.
    pub(crate) fn floor_sqrt(&self) -> Option<Int> {
        match &self.0 {
            Small(value) => value.checked_isqrt().map(Int::from),
            Big(value) => (!value.is_negative()).then(|| value.sqrt().into()),
        }
    }

    /// The nearest float, for proposals and pictures only.
    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The residue in `0..modulus`, for `0 < modulus < 2^63`.
    #[inline]
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        match &self.0 {
            Small(value) => value.rem_euclid(modulus as i64) as u64,
            Big(value) => value.mod_floor(&modulus.into()).to_u64().unwrap_or(0),
        }
    }

    fn to_big(&self) -> BigInt {
        match &self.0 {
            Small(value) => (*value).into(),
            Big(value) => (**value).clone(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Int {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Int(Small(result));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Int, big: fn(BigInt, BigInt) -> BigInt) -> Int {
        big(self.to_big(), other.to_big()).into()
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        Int(value.to_i64().map_or_else(|| Big(Box::new(value)), Small))
    }
}

impl From<&Int> for BigInt {
    fn from(value: &Int) -> BigInt {
        value.to_big()
    }
}

macro_rules! from_machine_integer {
    ($($source:ty),*) => {$(
        impl From<$source> for Int {
            #[inline]
            fn from(value: $source) -> Int {
                value.to_i64().map_or_else(|| BigInt::from(value).into(), |small| Int(Small(small)))
            }
        }
    )*};
}
from_machine_integer!(i32, u32, i64, u64, usize, i128);

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $checked:ident) => {
        impl ops::$trait<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, i64::$checked, ops::$trait::$method)
            }
        }
        operator!(@forward $trait $method, Int, Int);
        operator!(@forward $trait $method, Int, &Int);
        operator!(@forward $trait $method, &Int, Int);
        impl<T: std::borrow::Borrow<Int>> ops::$assign_trait<T> for Int {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = ops::$trait::$method(&*self, other.borrow());
            }
        }
    };
    (@forward $trait:ident $method:ident, $left:ty, $right:ty) => {
        impl ops::$trait<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as ops::$trait<&Int>>::$method(&self, &other)
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, checked_add);
operator!(Sub sub, SubAssign sub_assign, checked_sub);
operator!(Mul mul, MulAssign mul_assign, checked_mul);
operator!(Div div, DivAssign div_assign, checked_div);
operator!(Rem rem, RemAssign rem_assign, checked_rem);

impl ops::Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl ops::Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl iter::Sum for Int {
    #[inline]
    fn sum<I: Iterator<Item = Int>>(terms: I) -> Int {
        terms.fold(Int::ZERO, |sum, term| sum + term)
    }
}

impl iter::Product for Int {
    fn product<I: Iterator<Item = Int>>(factors: I) -> Int {
        factors.fold(Int::ONE, |product, factor| product * factor)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl Zero for Int {
    fn zero() -> Int {
        Int::ZERO
    }
    #[inline]
    fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }
}

impl One for Int {
    fn one() -> Int {
        Int::ONE
    }
}

impl Num for Int {
    type FromStrRadixErr = num_bigint::ParseBigIntError;
    fn from_str_radix(text: &str, radix: u32) -> Result<Int, Self::FromStrRadixErr> {
        i64::from_str_radix(text, radix)
            .map(Int::from)
            .or_else(|_| BigInt::from_str_radix(text, radix).map(Int::from))
    }
}

impl FromStr for Int {
    type Err = num_bigint::ParseBigIntError;
    fn from_str(text: &str) -> Result<Int, Self::Err> {
        Int::from_str_radix(text, 10)
    }
}

impl Signed for Int {
    fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }
    fn abs_sub(&self, other: &Int) -> Int {
        (self - other).max(Int::ZERO)
    }
    fn signum(&self) -> Int {
        Int::from(self.cmp(&Int::ZERO) as i64)
    }
    #[inline]
    fn is_positive(&self) -> bool {
        *self > Int::ZERO
    }
    #[inline]
    fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }
}

impl Integer for Int {
    #[inline]
    fn div_floor(&self, other: &Int) -> Int {
        let small = |a: i64, b: i64| a.checked_div(b).map(|_| Integer::div_floor(&a, &b));
        self.combine(other, small, |a, b| a.div_floor(&b))
    }
    #[inline]
    fn mod_floor(&self, other: &Int) -> Int {
        let small = |a: i64, b: i64| a.checked_rem(b).map(|_| a.mod_floor(&b));
        self.combine(other, small, |a, b| a.mod_floor(&b))
    }
    #[inline]
    fn gcd(&self, other: &Int) -> Int {
        let small = |a: i64, b: i64| a.unsigned_abs().gcd(&b.unsigned_abs()).try_into().ok();
        self.combine(other, small, |a, b| a.gcd(&b))
    }
    fn lcm(&self, other: &Int) -> Int {
        if self.is_zero() {
            return Int::ZERO;
        }
        (self / self.gcd(other) * other).abs()
    }
    fn is_multiple_of(&self, other: &Int) -> bool {
        if other.is_zero() { self.is_zero() } else { (self % other).is_zero() }
    }
    fn is_even(&self) -> bool {
        self.residue(2) == 0
    }
    fn is_odd(&self) -> bool {
        !self.is_even()
    }
    fn div_rem(&self, other: &Int) -> (Int, Int) {
        (self / other, self % other)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => value.fmt(formatter),
            Big(value) => value.fmt(formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Many JSON readers round numbers past 2^53, so larger ones are stored as strings.
impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Small(value) if value.unsigned_abs() <= 1 << 53 => serializer.serialize_i64(value),
            _ => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Int, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Int;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("an integer, in quotes if it is very large")
            }
            fn visit_i64<E>(self, value: i64) -> Result<Int, E> {
                Ok(value.into())
            }
            fn visit_u64<E>(self, value: u64) -> Result<Int, E> {
                Ok(value.into())
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Int, E> {
                text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}
