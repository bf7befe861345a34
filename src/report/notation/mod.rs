//! Mathematics as people write it, in the table's own variable names.
//!
//! [`Notation`] turns exact objects into an [`Expr`], which prints as plain text (`Display`),
//! MathML or LaTeX. Any name is harmless in all three.

mod expr;
mod formula;
mod latex;
mod maps;
mod mathml;
mod name;
mod periodic;
#[cfg(test)]
mod tests;
mod text;
mod variables;

pub use expr::{Expr, Symbol, Term};
pub use formula::WrittenFormula;
pub use name::{Name, escape_latex, escape_markup, printable};
pub use variables::Notation;
