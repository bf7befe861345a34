//! The cohomology of any class: by theorems where they reach, then by exactness, and last by ranks.

use super::equation::Polynomials;
use super::exactness::Exactness;
use super::field::PRIME;
use super::koszul::{Koszul, Task};
use super::page::Page;
use super::product::{Intersection, Product};
use super::shortcuts::{Reduced, Shortcuts};
use crate::algebra::{Int, Vector, vector};
use crate::limit::{Limit, Stop};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// The most coordinates of the classes whose values are remembered.
const MAX_KNOWN: usize = 1 << 22;
/// A matrix of this order takes about as long as finding the fan of a class.
const WORTH_A_FAN: u64 = 200;
/// The same for finding a normal form of the equations.
const WORTH_A_NORMAL_FORM: u64 = 100;
/// With at most so many factors, a Gröbner basis is quicker than a Koszul matrix of an eighth its order.
const FEW_FACTORS: usize = 3;
/// With more factors it can win only against a Koszul matrix above this order.
const WORTH_A_BASIS: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Chooses the coefficients of the equations.
    pub seed: u64,
    /// The order of the largest dense matrix. Time grows as its cube, and memory as its square.
    pub budget: u64,
}

impl Settings {
    /// A dense matrix of this order takes about 1 GB.
    pub const LARGE_BUDGET: u64 = 20_000;
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { seed: 1, budget: 6000 }
    }
}

/// What is proved of a variety before any class is asked for.
#[derive(Clone, Debug)]
pub struct Theorems {
    pub canonical: Vector,
    /// Whether it is normal and holds no stratum of codimension two. A class that is big and nef in
    /// another fan is then so on a general surface in it, where vanishing holds.
    pub is_mild: bool,
    pub shortcuts: Option<Arc<Shortcuts>>,
    /// Pairs of coordinates whose exchange takes the family to itself, so keeps all groups.
    pub exchanges: Vec<(usize, usize)>,
    /// If the toric variety is a product of projective spaces.
    pub product: Option<Product>,
}

/// h0, h1, ... as far as they were reached, and why the others were not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    pub values: Vec<Option<Int>>,
    pub stop: Option<Stop>,
}

impl Groups {
    pub fn whole(self) -> Option<Vec<Int>> {
        self.values.into_iter().collect()
    }
}

/// What [`Engine::open_sections`] makes of a class that no shortcut settles.
enum Route<'a> {
    Known(Int),
    /// Big and nef on a small modification.
    Movable(Int),
    /// A number, less a rank.
    Less(Int, Task<'a>),
}

#[derive(Default)]
struct Known {
    /// With whether the class was shown to be big and movable.
    sections: FxHashMap<Vector, (Int, bool)>,
    groups: FxHashMap<Vector, Vec<Option<Int>>>,
}

/// Classes list their free coordinates, then their torsion residues. Threads may share an engine.
pub struct Engine {
    koszul: Arc<Koszul>,
    theorems: Theorems,
    settings: Settings,
    /// As they are drawn, and in a normal form.
    polynomials: [OnceLock<Result<Polynomials, Stop>>; 2],
    ideals: OnceLock<Option<Intersection>>,
    known: Mutex<Known>,
}

impl Engine {
    pub fn new(koszul: Arc<Koszul>, theorems: Theorems, settings: Settings) -> Engine {
        Engine {
            koszul,
            theorems,
            settings,
            polynomials: Default::default(),
            ideals: OnceLock::new(),
            known: Mutex::default(),
        }
    }

    pub fn settings(&self) -> Settings {
        self.settings
    }

    pub fn prime(&self) -> u32 {
        PRIME
    }

    pub fn dimension(&self) -> usize {
        self.koszul.dimension()
    }

    fn limit(&self) -> Limit {
        Limit::of(self.settings.budget)
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if (known.sections.len() + known.groups.len()) * self.theorems.canonical.len() > MAX_KNOWN {
            *known = Known::default();
        }
        known
    }

    fn run(&self, task: Task, limit: &Limit) -> Result<Int, Stop> {
        let Koszul { ambient, equations, .. } = &*self.koszul;
        let is_large = task.order > WORTH_A_NORMAL_FORM;
        let draw = || Polynomials::new(ambient, equations, self.settings.seed, is_large);
        task.run(
            || {
                self.polynomials[usize::from(is_large)]
                    .get_or_init(draw)
                    .as_ref()
                    .map_err(|stop| *stop)
            },
            limit,
        )
    }

    /// The route by Gröbner bases and its cost, if it promises to be quicker for a class
    /// than a Koszul matrix of an order.
    fn by_ideals(&self, class: &[Int], order: u64) -> Option<(&Intersection, u64)> {
        let product = self.theorems.product.as_ref()?;
        let has_few = product.dimensions.len() <= FEW_FACTORS;
        (order > if has_few { 0 } else { WORTH_A_BASIS }).then_some(())?;
        let ideals = self
            .ideals
            .get_or_init(|| Intersection::new(product.clone(), self.settings.seed))
            .as_ref()?;
        Some((ideals, ideals.cost(class)))
            .filter(|(_, cost)| cost / if has_few { 8 } else { 1 } < order)
    }

    /// A value by Gröbner bases. Nothing if a Koszul matrix of that order is to be tried instead.
    fn quicker(
        &self,
        class: &[Int],
        order: u64,
        limit: &Limit,
        value: impl FnOnce(&Intersection) -> Option<Int>,
    ) -> Result<Option<Int>, Stop> {
        let Some((ideals, cost)) = self.by_ideals(class, order) else { return Ok(None) };
        if cost > limit.budget {
            return limit.admit(order).map(|()| None).map_err(|_| Stop::Beyond(cost.min(order)));
        }
        let found = value(ideals);
        match found.is_none() && order > limit.budget {
            true => limit.check().and(Err(Stop::Beyond(order.min(2 * limit.budget + 1)))),
            false => Ok(found),
        }
    }

    fn is_calabi_yau(&self) -> bool {
        vector::is_zero(&self.theorems.canonical)
    }

    fn dual(&self, class: &[Int]) -> Vector {
        self.koszul.ambient.lattice.group.reduce(vector::sub(&self.theorems.canonical, class))
    }

    /// One class of each orbit of the exchanges.
    fn sorted(&self, class: &[Int]) -> Vector {
        let mut class = class.to_vec();
        while let Some(&(a, b)) =
            self.theorems.exchanges.iter().find(|(a, b)| class[*a] > class[*b])
        {
            class.swap(a, b);
        }
        self.koszul.ambient.lattice.group.reduce(class)
    }

    /// A class that stands for all whose groups follow from its own by symmetry and Serre duality.
    pub fn representative(&self, class: &[Int]) -> Vector {
        self.sorted(class).min(self.sorted(&self.dual(class)))
    }

    /// Whether the groups of a class are those of its representative in reverse.
    pub fn is_dual(&self, class: &[Int]) -> bool {
        self.representative(class) != self.sorted(class)
    }

    fn reduce(&self, class: &[Int]) -> Reduced {
        match &self.theorems.shortcuts {
            Some(shortcuts) => shortcuts.reduce(class),
            None => Reduced::Open(class.to_vec()),
        }
    }

    /// Hands on the way to h0 of a class that the shortcuts leave open.
    fn open_sections<T>(
        &self,
        class: &[Int],
        limit: &Limit,
        then: impl FnOnce(Route) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let koszul = &self.koszul;
        let Some(page) = koszul.graph_page(class, limit) else {
            let page = koszul.page(class, limit)?;
            let complex = Exactness::new(&page, vec![None; koszul.dimension() + 1]);
            return then(match (&complex.groups[0], complex.open_rank(0)) {
                (None, Some(bound)) => {
                    Route::Less(page.alternating(..=0, 0), koszul.rank(&page, 0, &bound, limit)?)
                }
                (value, _) => Route::Known(value.clone().unwrap_or_default()),
            });
        };
        let route =
            page.as_ref().map_err(|stop| *stop).and_then(|page| koszul.sections(page, limit));
        let is_dear =
            route.as_ref().map_or(true, |(_, task)| task.order > WORTH_A_FAN.min(limit.budget));
        if is_dear && (self.is_calabi_yau() || koszul.equations.is_empty()) {
            match koszul.sections_in_own_fan(class, limit) {
                Ok(Some(value)) if self.is_calabi_yau() => return then(Route::Movable(value)),
                Ok(Some(value)) => return then(Route::Known(value)),
                _ => limit.check()?,
            }
        }
        route.and_then(|(most, task)| then(Route::Less(most, task)))
    }

    /// An estimate of the order of the matrix that h0 needs, in the units of the budget.
    /// It is 0 just where h0 needs no matrix, and so depends on neither seed nor prime.
    pub fn cost(&self, class: &[Int]) -> u64 {
        let Reduced::Open(class) = self.reduce(class) else { return 0 };
        let order =
            |route: Route| Ok(if let Route::Less(_, task) = route { task.order } else { 0 });
        match self.open_sections(&class, &self.limit(), order) {
            Ok(order) => self
                .by_ideals(&class, order)
                .map(|(_, cost)| cost)
                .filter(|&cost| cost <= self.settings.budget)
                .unwrap_or(order),
            Err(Stop::Beyond(order)) => order,
            Err(Stop::Interrupted) => u64::MAX,
        }
    }

    /// h0, and whether the class was shown to be big and movable.
    fn sections(&self, class: &[Int], limit: &Limit) -> Result<(Int, bool), Stop> {
        let open = match self.reduce(class) {
            Reduced::Value(value) => return Ok((value, false)),
            Reduced::Movable(value) => return Ok((value, true)),
            Reduced::Open(open) => open,
        };
        let (is_own, open) = (open == class, self.sorted(&open));
        let known = self.known().sections.get(&open).cloned();
        let (value, is_movable) = match known {
            Some(known) => known,
            None => self.open_sections(&open, limit, |route| match route {
                Route::Known(value) => Ok((value, false)),
                Route::Movable(value) => Ok((value, true)),
                Route::Less(most, task) => {
                    match self
                        .quicker(&open, task.order, limit, |ideals| ideals.h0(&open, limit))?
                    {
                        Some(value) => Ok((value, false)),
                        None => Ok((most - self.run(task, limit)?, false)),
                    }
                }
            })?,
        };
        self.known().sections.insert(open, (value.clone(), is_movable));
        Ok((value, is_movable && is_own))
    }

    pub fn h0_within(&self, class: &[Int], limit: &Limit) -> Result<Int, Stop> {
        self.sections(class, limit).map(|(value, _)| value)
    }

    /// Nothing past the budget.
    pub fn h0(&self, class: &[Int]) -> Option<Int> {
        self.h0_within(class, &self.limit()).ok()
    }

    /// The dimension of the sections that come from the toric variety. Nothing past the budget.
    pub fn polynomial_sections(&self, class: &[Int]) -> Option<Int> {
        let limit = self.limit();
        let page = self.koszul.page(class, &limit).ok()?;
        let (least, task) = self.koszul.polynomials(&page, &limit).ok()?;
        Some(least + self.run(task, &limit).ok()?)
    }

    /// h0, h1, ..., up to the dimension. Nothing past the budget.
    pub fn cohomology(&self, class: &[Int]) -> Option<Vec<Int>> {
        self.cohomology_within(class, &self.limit()).whole()
    }

    pub fn cohomology_within(&self, class: &[Int], limit: &Limit) -> Groups {
        let own = self.representative(class);
        let known = self.known().groups.get(&own).cloned();
        let mut values = known.unwrap_or(vec![None; self.koszul.dimension() + 1]);
        let stop = self.complete(&own, &mut values, limit).err().filter(|_| values.contains(&None));
        self.known().groups.insert(own, values.clone());
        if self.is_dual(class) {
            values.reverse();
        }
        Groups { values, stop }
    }

    /// h0 on one side of Serre duality, and the groups that vanish there by theorems.
    fn outer_groups(
        &self,
        class: &[Int],
        is_dual: bool,
        limit: &Limit,
    ) -> Result<Vec<(usize, Int)>, Stop> {
        let (side, top) =
            (if is_dual { self.dual(class) } else { class.to_vec() }, self.koszul.dimension());
        let (value, is_movable) = self.sections(&side, limit)?;
        let is_acyclic =
            is_movable && self.theorems.shortcuts.as_ref().is_some_and(|own| own.is_acyclic(&side));
        // A big movable class is big and nef on a general surface, where h¹ of its negative vanishes.
        let has_no_last = is_movable && self.theorems.is_mild && self.is_calabi_yau();
        let vanishing = (1..=top).filter(|index| is_acyclic || has_no_last && index + 1 >= top);
        let groups = vanishing.map(|index| (index, Int::ZERO)).chain([(0, value)]);
        Ok(groups
            .map(|(index, value)| (if is_dual { top - index } else { index }, value))
            .collect())
    }

    /// Finds the rank of the map out of an index, if it is open. On a threefold h1 on either side of
    /// Serre duality does as well.
    fn middle_rank(
        &self,
        class: &[Int],
        (page, index): (&Page, usize),
        complex: &mut Exactness,
        limit: &Limit,
    ) -> Result<(), Stop> {
        let Some(bound) = complex.open_rank(index) else { return Ok(()) };
        let task = self.koszul.rank(page, index, &bound, limit)?;
        if let [Some(h0), _, _, Some(h3)] = &complex.groups.clone()[..] {
            // A third section makes a basis dearer, and few classes share it.
            let order = if task.order > WORTH_A_BASIS { task.order / 8 } else { 0 };
            let sides = [(1, class.to_vec(), h0), (2, self.dual(class), h3)];
            let cost =
                |side: &Vector| self.by_ideals(side, order).map_or(u64::MAX, |(_, cost)| cost);
            if let Some((group, side, h0)) = sides.into_iter().min_by_key(|(_, side, _)| cost(side))
                && let Some(excess) =
                    self.quicker(&side, order, limit, |ideals| ideals.excess(&side, limit))?
            {
                complex.learn_group(group, excess + h0);
                return Ok(());
            }
        }
        self.run(task, limit).map(|rank| complex.learn_rank(index, rank))
    }

    /// Fills in what is open, the cheapest facts first.
    fn complete(
        &self,
        class: &[Int],
        values: &mut Vec<Option<Int>>,
        limit: &Limit,
    ) -> Result<(), Stop> {
        let (top, mut stops) = (self.koszul.dimension(), Vec::new());
        let is_theorem = |side: &Vector| !matches!(self.reduce(side), Reduced::Open(_));
        for (is_dual, side) in [(false, class.to_vec()), (true, self.dual(class))] {
            if values.contains(&None) && is_theorem(&side) {
                let found = self.outer_groups(class, is_dual, limit)?;
                found.into_iter().for_each(|(index, value)| values[index] = Some(value));
            }
        }
        if !values.contains(&None) {
            return Ok(());
        }
        let page = self.koszul.page(class, limit);
        let mut complex = page.as_ref().ok().map(|page| Exactness::new(page, values.clone()));
        for (is_dual, end) in [(false, 0), (true, top)] {
            if complex.as_ref().map_or(&*values, |complex| &complex.groups)[end].is_none() {
                for (index, value) in self
                    .outer_groups(class, is_dual, limit)
                    .map_err(|stop| stops.push(stop))
                    .unwrap_or_default()
                {
                    complex
                        .iter_mut()
                        .for_each(|complex| complex.learn_group(index, value.clone()));
                    values[index] = Some(value);
                }
            }
        }
        if let (Ok(page), Some(mut complex)) = (&page, complex) {
            // The two outer ranks were tried above, on classes that may be smaller.
            for index in 1..top.saturating_sub(1) {
                stops.extend(self.middle_rank(class, (page, index), &mut complex, limit).err());
            }
            *values = complex.groups;
        } else if let [last] =
            (0..=top).filter(|&index| values[index].is_none()).collect::<Vec<_>>()[..]
        {
            let signed =
                |index: usize, value: Int| if index.is_multiple_of(2) { value } else { -value };
            let others: Int = values
                .iter()
                .enumerate()
                .filter_map(|(at, value)| Some(signed(at, value.clone()?)))
                .sum();
            values[last] = Some(signed(last, self.koszul.euler(class, limit)? - others));
        }
        stops
            .into_iter()
            .chain(page.err())
            .min()
            .map_or(Ok(()), |least| limit.check().and(Err(least)))
    }
}
