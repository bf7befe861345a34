//! A line of text in a picture, spelt for both SVG and TeX, and the room that it needs.

use super::colour::{Colour, INK};
use super::plane::{Point, point};
use crate::algebra::{Int, vector};
use crate::model::Base;
use crate::report::notation::{Expr, Name, escape_latex, printable};
use crate::report::wording::familiar;

/// A user's name is cut to this many characters, so that it cannot crowd out the picture.
const LONGEST_NAME: usize = 24;

#[derive(Clone, Debug, PartialEq)]
pub struct Words {
    pub text: String,
    /// For TeX's text mode.
    pub latex: String,
    /// The font size.
    pub size: f64,
    pub italic: bool,
    pub colour: Colour,
    /// Whether it starts at the left of its room, and not in the middle.
    pub flush_left: bool,
}

impl Words {
    fn new(text: String, latex: String) -> Words {
        Words { text, latex, size: 13.0, italic: false, colour: INK, flush_left: false }
    }

    /// Our own prose, which holds nothing that TeX would mistake.
    pub fn prose(text: &str) -> Words {
        Words::new(text.to_owned(), text.replace("h⁰", "$h^0$").replace('−', "$-$"))
    }

    /// Digits, signs and brackets.
    pub fn figures(text: &str) -> Words {
        Words::new(text.replace('-', "−"), format!("${text}$"))
    }

    pub fn class(class: &[Int]) -> Words {
        Words::figures(&vector::show(class))
    }

    /// Our own mathematics.
    pub fn symbol(text: &str) -> Words {
        Words::new(text.to_owned(), format!("${text}$"))
    }

    /// A letter with a subscript, such as the name of a chamber.
    pub fn indexed(letter: char, index: usize) -> Words {
        Words::math(&Expr::Name(Name::indexed(letter, index)))
    }

    pub fn math(expression: &Expr) -> Words {
        Words::new(expression.to_string(), format!("${}$", expression.latex()))
    }

    /// The base of a fibration. Double-struck letters keep the surface F₁ apart from the face F₁.
    pub fn base(base: Base) -> Words {
        let latex = match base {
            Base::Point => return Words::prose("pt"),
            Base::ProjectiveSpace(dimension) => format!("$\\mathbb{{P}}^{{{dimension}}}$"),
            Base::Hirzebruch(0) => "$\\mathbb{P}^1 \\times \\mathbb{P}^1$".to_owned(),
            Base::Hirzebruch(degree) => format!("$\\mathbb{{F}}_{{{degree}}}$"),
        };
        Words::new(familiar(base).to_string(), latex)
    }

    /// The name of an axis.
    pub fn variable(name: &Expr) -> Words {
        let text = name.to_string();
        let words = match text.chars().count() {
            ..=LONGEST_NAME => Words::math(name),
            _ => Words::name(&text),
        };
        words.sized(16.0).slanted()
    }

    /// Text from outside, whatever it holds.
    pub fn name(text: &str) -> Words {
        let mut short: String = printable(text).chars().take(LONGEST_NAME).collect();
        if short.len() < text.len() {
            short += "...";
        }
        let is_plain = short.chars().all(|letter| letter.is_ascii_alphanumeric());
        let latex = if is_plain { short.clone() } else { escape_latex(&short) };
        Words::new(short, latex)
    }

    pub fn then(mut self, rest: Words) -> Words {
        self.text += &rest.text;
        self.latex += &rest.latex;
        self
    }

    pub fn sized(self, size: f64) -> Words {
        Words { size, ..self }
    }

    pub fn slanted(self) -> Words {
        Words { italic: true, ..self }
    }

    pub fn coloured(self, colour: Colour) -> Words {
        Words { colour, ..self }
    }

    /// About the width in Times, and never more than that of [`Words::extent`].
    pub fn width_in_times(&self) -> f64 {
        let advance = |character: char| match character {
            ' ' | ',' | '.' | ':' | 'i' | 'l' | 'j' | 't' => 0.28,
            '(' | ')' | 'f' | 'r' | 's' | '₀'..='₉' | '⁰' | '¹' | '²' | '³' => 0.37,
            '−' | '+' | '=' => 0.62,
            'm' | 'w' | 'A'..='Z' => 0.73,
            '!'..='~' => 0.52,
            _ => 0.75,
        };
        (self.text.chars().map(advance).sum::<f64>() * self.size).min(self.extent().x)
    }

    /// Width and height, with room for both Times and Computer Modern.
    pub fn extent(&self) -> Point {
        let advance = |character: char| match character {
            ' ' | ',' | '.' | ':' | 'i' | 'l' | 'j' => 0.29,
            '(' | ')' | 'f' | 't' | 'r' | 's' | '₀'..='₉' | '⁰' | '¹' | '²' | '³' => 0.41,
            'm' | 'w' | '−' | '+' | '=' | 'A'..='Z' => 0.8,
            '!'..='~' => 0.53,
            _ => 1.0,
        };
        point(self.text.chars().map(advance).sum(), 1.0) * self.size
    }
}
