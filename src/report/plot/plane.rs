//! Points, boxes and convex polygons on the page. Lengths are CSS pixels, and y runs downwards.
//!
//! Only arithmetic and square roots are used, so that every platform draws the same bytes.

use crate::algebra::Int;
use nalgebra::Vector3;

pub type Point = nalgebra::Vector2<f64>;

pub fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// The first three entries of a vector, or all and then zeros.
pub fn triple(entries: &[Int]) -> Vector3<f64> {
    Vector3::from_fn(|axis, _| entries.get(axis).map_or(0.0, Int::to_f64))
}

/// The vector turned by a right angle.
pub fn turned(vector: Point) -> Point {
    point(vector.y, -vector.x)
}

/// The unit vector in the same direction, or one that points up if there is no direction.
pub fn unit(vector: Point) -> Point {
    vector.try_normalize(1e-12).unwrap_or(point(0.0, -1.0))
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    pub low: Point,
    pub high: Point,
}

impl Rectangle {
    pub fn centred(centre: Point, size: Point) -> Rectangle {
        Rectangle { low: centre - size / 2.0, high: centre + size / 2.0 }
    }

    /// The smallest rectangle that holds the points; the origin if there are none.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Rectangle {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(Rectangle { low: first, high: first }, |sofar, next| Rectangle {
            low: sofar.low.inf(&next),
            high: sofar.high.sup(&next),
        })
    }

    pub fn size(&self) -> Point {
        self.high - self.low
    }

    pub fn centre(&self) -> Point {
        (self.low + self.high) / 2.0
    }

    pub fn grown(&self, margin: f64) -> Rectangle {
        Rectangle { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    pub fn corners(&self) -> Vec<Point> {
        vec![self.low, point(self.high.x, self.low.y), self.high, point(self.low.x, self.high.y)]
    }

    pub fn holds(&self, spot: Point) -> bool {
        (0..2).all(|axis| self.low[axis] <= spot[axis] && spot[axis] <= self.high[axis])
    }

    /// The part of a convex polygon that lies inside.
    pub fn clip(&self, polygon: Vec<Point>) -> Vec<Point> {
        (0..2).fold(polygon, |polygon, axis| {
            let above = clipped(&polygon, |spot| spot[axis] - self.low[axis]);
            clipped(&above, |spot| self.high[axis] - spot[axis])
        })
    }

    pub fn overlaps(&self, other: &Rectangle) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    /// The stretch of a segment that lies inside, as fractions of the way along it.
    pub fn crossing(&self, from: Point, to: Point) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let step = to[axis] - from[axis];
            let (low, high) = (self.low[axis] - from[axis], self.high[axis] - from[axis]);
            if step.abs() > 1e-9 {
                enter = enter.max((low / step).min(high / step));
                leave = leave.min((low / step).max(high / step));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (enter < leave).then_some((enter, leave))
    }
}

/// The sides of a polygon, in order.
pub fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The part of a convex polygon on which an affine function is not negative.
pub fn clipped(polygon: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (from, to) in sides(polygon) {
        let (start, end) = (height(from), height(to));
        if start >= 0.0 {
            kept.push(from);
        }
        if start * end < 0.0 {
            kept.push(from.lerp(&to, start / (start - end)));
        }
    }
    kept
}

/// The corners of the convex hull, in order.
pub fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|left, right| left.x.total_cmp(&right.x).then(left.y.total_cmp(&right.y)));
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut kept: Vec<Point> = Vec::new();
        for &next in points {
            while matches!(kept[..], [.., from, to] if (to - from).perp(&(next - from)) <= 0.0) {
                kept.pop();
            }
            kept.push(next);
        }
        kept.pop();
        kept
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

fn signed_area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|(from, to)| from.perp(&to)).sum::<f64>() / 2.0
}

/// Twice the area over the perimeter: the radius of the inscribed circle, where there is one.
pub fn thickness(polygon: &[Point]) -> f64 {
    let perimeter: f64 = sides(polygon).map(|(from, to)| (to - from).norm()).sum();
    2.0 * signed_area(polygon).abs() / perimeter.max(1e-12)
}

pub fn mean(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len().max(1) as f64
}

/// How far inside a convex polygon a point lies; negative outside.
pub fn depth(polygon: &[Point], spot: Point) -> f64 {
    let sense = signed_area(polygon).signum();
    let proper = sides(polygon).filter(|(from, to)| (to - from).norm() > 1e-9);
    let distances = proper.map(|(from, to)| sense * unit(to - from).perp(&(spot - from)));
    distances.reduce(f64::min).unwrap_or(f64::NEG_INFINITY)
}

/// Parallel chords of a convex polygon. They are aligned across the page, not with the polygon.
pub fn hatching(polygon: &[Point], direction: Point, spacing: f64) -> Vec<[Point; 2]> {
    let normal = turned(unit(direction)) / spacing;
    let levels = Rectangle::around(polygon.iter().map(|corner| point(normal.dot(corner), 0.0)));
    let chord = |level: i64| {
        let mut ends = sides(polygon).filter_map(|(from, to)| {
            let (start, end) = (normal.dot(&from) - level as f64, normal.dot(&to) - level as f64);
            ((start < 0.0) != (end < 0.0)).then(|| from.lerp(&to, start / (start - end)))
        });
        Some([ends.next()?, ends.next()?])
    };
    (levels.low.x.ceil() as i64..=levels.high.x.floor() as i64).filter_map(chord).collect()
}

/// A parabolic arc whose middle lies `bulge` to one side of the chord.
pub fn arc(from: Point, to: Point, bulge: f64) -> Vec<Point> {
    let side = turned(unit(to - from)) * bulge * 4.0;
    let fractions = (0..=10).map(|step| f64::from(step) / 10.0);
    fractions.map(|along| from.lerp(&to, along) + side * along * (1.0 - along)).collect()
}

/// The pieces of a path that lie outside all the boxes.
pub fn outside(path: &[Point], boxes: &[Rectangle]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in path.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let mut gaps: Vec<_> = boxes.iter().filter_map(|gap| gap.crossing(from, to)).collect();
        gaps.sort_by(|left, right| left.0.total_cmp(&right.0));
        let mut reached = 0.0;
        for (enter, leave) in gaps.into_iter().chain([(1.0, 1.0)]) {
            if enter > reached {
                let (start, end) = (from.lerp(&to, reached), from.lerp(&to, enter));
                match pieces.last_mut() {
                    Some(piece) if piece.last() == Some(&start) => piece.push(end),
                    _ => pieces.push(vec![start, end]),
                }
            }
            reached = leave.max(reached);
        }
    }
    pieces.retain(|piece| piece.len() > 2 || (piece[1] - piece[0]).norm() > 1.0);
    pieces
}

/// Round whole numbers in a range, at least `gap` apart on the page when a unit is `scale` long.
pub fn ticks((low, high): (f64, f64), scale: f64, gap: f64) -> Vec<f64> {
    let powers = std::iter::successors(Some(1.0_f64), |power| Some(power * 10.0)).take(308);
    let mut steps = powers.flat_map(|power| [power, 2.0 * power, 5.0 * power]);
    let Some(step) = steps.find(|step| step * scale >= gap) else { return Vec::new() };
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|k| k as f64 * step).collect()
}
