//! The colours of lines and words.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour {
    /// What the TikZ calls it, so that an author can change it in one place.
    pub name: &'static str,
    pub rgb: [u8; 3],
}

pub const fn colour(name: &'static str, hex: u32) -> Colour {
    Colour { name, rgb: [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8] }
}

pub const INK: Colour = colour("Ink", 0x1A1A1A);
pub const GREY: Colour = colour("Grey", 0x555555);
pub const PALE: Colour = colour("Pale", 0xC4C4C4);
pub const PAPER: Colour = colour("Paper", 0xFFFFFF);
pub const BLUE: Colour = colour("Blue", 0x005A96);
pub const RED: Colour = colour("Red", 0xC04A00);
