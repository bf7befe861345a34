//! Arithmetic modulo 2^31 − 1. Its products fit a machine word, so loops of them vectorise.

pub const PRIME: u32 = (1 << 31) - 1;
const MODULUS: u64 = PRIME as u64;

/// A congruent number below 2^34.
#[inline(always)]
pub fn fold(value: u64) -> u64 {
    (value & MODULUS).wrapping_add(value >> 31)
}

/// The residue in `0..PRIME`.
#[inline(always)]
pub fn reduce(value: u64) -> u32 {
    let small = fold(fold(value)) as u32;
    small.min(small.wrapping_sub(PRIME))
}

#[inline(always)]
pub fn negate(residue: u32) -> u32 {
    if residue == 0 { 0 } else { PRIME.wrapping_sub(residue) }
}

/// The product before it is reduced.
#[inline(always)]
pub fn wide(left: u32, right: u32) -> u64 {
    u64::from(left).wrapping_mul(right.into())
}

#[inline(always)]
pub fn times(left: u32, right: u32) -> u32 {
    reduce(wide(left, right))
}

#[inline(always)]
pub fn plus(left: u32, right: u32) -> u32 {
    reduce(u64::from(left) + u64::from(right))
}

/// The inverses of residues that are not zero, for the price of one.
pub fn inverses(residues: &[u32]) -> Vec<u32> {
    let mut product = 1;
    let mut inverses: Vec<u32> = residues
        .iter()
        .map(|&next| {
            let before = product;
            product = times(product, next);
            before
        })
        .collect();
    let mut rest = inverse(product);
    for (entry, &residue) in inverses.iter_mut().zip(residues).rev() {
        (*entry, rest) = (times(*entry, rest), times(rest, residue));
    }
    inverses
}

/// The inverse of a residue that is not zero.
pub fn inverse(residue: u32) -> u32 {
    let (mut earlier, mut later) = ((PRIME, 0_i64), (residue, 1_i64));
    while later.0 > 1 {
        let quotient = i64::from(earlier.0 / later.0);
        (earlier, later) = (later, (earlier.0 % later.0, earlier.1 - quotient * later.1));
    }
    later.1.rem_euclid(PRIME.into()) as u32
}

/// Seeded residues other than zero, by SplitMix64: a seed means the same on every machine.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        let mut random = Random(seed);
        Random(random.word())
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn residue(&mut self) -> u32 {
        reduce(self.word()).max(1)
    }
}
