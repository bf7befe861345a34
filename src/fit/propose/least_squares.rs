//! A least-squares fit to which columns can be added and from which rows can be removed.

use nalgebra::DVector;

pub type Column = DVector<f64>;

/// Removed rows hold zero in every vector.
pub struct LeastSquares {
    /// Orthonormal.
    basis: Vec<Column>,
    residual: Column,
    /// The share of each row's own value in its fitted value.
    leverage: Column,
    /// 1 for the rows that remain, else 0.
    kept: Column,
    removed: usize,
}

impl LeastSquares {
    pub fn new(values: Column) -> LeastSquares {
        let rows = values.len();
        LeastSquares {
            basis: Vec::new(),
            residual: values,
            leverage: Column::zeros(rows),
            kept: Column::repeat(rows, 1.0),
            removed: 0,
        }
    }

    pub fn residual(&self) -> &Column {
        &self.residual
    }

    pub fn is_kept(&self, row: usize) -> bool {
        self.kept[row] != 0.0
    }

    /// Rows that remain, less the columns.
    pub fn freedom(&self) -> usize {
        self.kept.len() - self.removed - self.basis.len()
    }

    /// The columns made orthonormal to the fit and each other, unless they are dependent.
    pub fn orthonormal(&self, columns: Vec<Column>) -> Option<Vec<Column>> {
        let mut fresh: Vec<Column> = Vec::with_capacity(columns.len());
        for mut column in columns {
            column.component_mul_assign(&self.kept);
            let original = column.norm();
            let mut length = original;
            // A second pass restores orthogonality after heavy cancellation.
            for _ in 0..2 {
                let before = length;
                self.basis
                    .iter()
                    .chain(&fresh)
                    .for_each(|unit| column.axpy(-unit.dot(&column), unit, 1.0));
                length = column.norm();
                if length > 0.5 * before {
                    break;
                }
            }
            if length.is_nan() || length <= 1e-9 * original {
                return None;
            }
            fresh.push(column / length);
        }
        Some(fresh)
    }

    /// The fall in the sum of squares that orthonormal columns would bring.
    pub fn gain(&self, units: &[Column]) -> f64 {
        units.iter().map(|unit| unit.dot(&self.residual).powi(2)).sum()
    }

    pub fn add(&mut self, units: Vec<Column>) {
        units.iter().for_each(|unit| self.leverage += unit.component_mul(unit));
        self.basis.extend(units);
        for unit in self.basis.iter().rev().chain(&self.basis) {
            self.residual.axpy(-unit.dot(&self.residual), unit, 1.0);
        }
    }

    /// The row whose removal lowers the sum of squares most, and by how much.
    pub fn worst_row(&self) -> Option<(usize, f64)> {
        let removable = (0..self.kept.len())
            .filter(|&row| self.is_kept(row) && self.leverage[row] < 1.0 - 1e-7);
        removable
            .map(|row| (row, self.residual[row].powi(2) / (1.0 - self.leverage[row])))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Removes a row by a rank-one update that keeps the basis orthonormal.
    pub fn remove(&mut self, row: usize) {
        let mut influence = Column::zeros(self.kept.len());
        self.basis.iter().for_each(|unit| influence.axpy(unit[row], unit, 1.0));
        let rest = 1.0 - influence[row];
        self.residual.axpy(self.residual[row] / rest, &influence, 1.0);
        self.leverage.zip_apply(&influence, |leverage, share| *leverage += share * share / rest);
        let stretch = 1.0 / (rest + rest.sqrt());
        for unit in &mut self.basis {
            unit.axpy(stretch * unit[row], &influence, 1.0);
            unit[row] = 0.0;
        }
        (self.residual[row], self.kept[row]) = (0.0, 0.0);
        self.removed += 1;
    }
}
