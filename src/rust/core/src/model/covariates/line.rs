//! Sums of `exp(beta |x - y|)` over all pairs, in a sweep up the line and one down it.
//!
//! For `y` behind `x` that is `exp(beta x) exp(-beta y)`. So a sweep keeps running sums of the
//! second factor, and multiplies them by the first.

use super::{Kernel, Sheet, Term};
use crate::Partition;

/// A number becomes the line if that leaves the table this many times fewer cells a side.
const LEAST_GAIN: usize = 4;
/// Distances count from an anchor, which moves up before an exponent passes this.
const LARGEST_EXPONENT: f64 = 30.0;

pub(super) struct Line<'a> {
    /// Its position among the terms.
    pub term: usize,
    pub values: &'a [f64],
    /// The nodes with equal values.
    pub places: Partition,
}

impl<'a> Line<'a> {
    /// Any line, and the cells of the other `numbers`. Those are terms, with their equal nodes.
    pub fn choose(
        nodes: usize,
        terms: &[Term<'a>],
        mut numbers: Vec<(usize, Partition)>,
    ) -> (Option<Self>, Partition) {
        numbers.sort_by_key(|number| number.1.k());
        let Some((term, places)) = numbers.pop() else { return (None, Partition::single(nodes)) };
        let others = numbers.iter().fold(Partition::single(nodes), |all, one| all.crossed(&one.1));
        let all = others.crossed(&places);
        match terms[term] {
            Term::Distance(values) if LEAST_GAIN * others.k() <= all.k() => {
                (Some(Line { term, values, places }), others)
            }
            _ => (None, all),
        }
    }

    /// Puts `nodes` in order of their group, and then of their place.
    pub fn sort(&self, groups: &Partition, nodes: &mut [u32]) {
        nodes.sort_by(|&x, &y| {
            let (x, y) = (x as usize, y as usize);
            groups.label(x).cmp(&groups.label(y)).then(self.values[x].total_cmp(&self.values[y]))
        });
    }
}

/// By cell and then by key: what the classes so far add there, and the same times their distances
/// from the anchor.
struct Running {
    sums: Vec<f64>,
    moments: Vec<f64>,
    keys: usize,
    /// The keys that have come up, as a list and as flags.
    present: Vec<u32>,
    met: Vec<bool>,
}

impl Running {
    fn for_each(&mut self, mut change: impl FnMut(&mut f64, &mut f64)) {
        for (sums, moments) in
            self.sums.chunks_mut(self.keys).zip(self.moments.chunks_mut(self.keys))
        {
            self.present
                .iter()
                .for_each(|&b| change(&mut sums[b as usize], &mut moments[b as usize]));
        }
    }
}

impl Kernel<'_> {
    /// Each class has `sources`: values, under keys below `keys`. For each class and key, this sums
    /// the values of its group times their multipliers. `visit` is shown a class more than once:
    /// with the keys that matter, a part of each sum, and a factor for those parts.
    pub(super) fn sweep<I: Iterator<Item = (u32, f64)>>(
        &self,
        (sheet, keys): (&Sheet, usize),
        (by, end): (Option<usize>, usize),
        sources: impl Fn(usize) -> I,
        visit: &mut impl FnMut(usize, &[u32], &[f64], f64),
    ) {
        let derived = by == self.covariates.line.as_ref().map(|line| line.term);
        let (by, cells) = (by.filter(|_| !derived), self.covariates.delegates.len());
        let [sums, moments] = [0; 2].map(|_| vec![0.0; cells * keys]);
        let mut run = Running { sums, moments, keys, present: Vec::new(), met: vec![false; keys] };
        let add = |run: &mut Running, class: usize, distance: f64, scale: f64| {
            for (key, value) in sources(class) {
                if !std::mem::replace(&mut run.met[key as usize], true) {
                    run.present.push(key);
                }
                for cell in 0..cells {
                    let part = self.entry(by, end, cell as u32, sheet.cells[class]) * value / scale;
                    run.sums[cell * keys + key as usize] += part;
                    run.moments[cell * keys + key as usize] += part * distance;
                }
            }
        };
        for own in (0..sheet.groups).map(|group| sheet.members.of(group)) {
            for rising in [true, false] {
                let step = |at: usize| own[if rising { at } else { own.len() - 1 - at }] as usize;
                let mut anchor = sheet.places[step(0)];
                for class in (0..own.len()).map(step) {
                    let place = sheet.places[class];
                    let mut distance = (place - anchor).abs();
                    let mut scale = (self.slope * distance).exp();
                    if (self.slope * distance).abs() > LARGEST_EXPONENT {
                        run.for_each(|sum, moment| {
                            (*sum, *moment) = (scale * *sum, scale * (*moment - distance * *sum));
                        });
                        (anchor, distance, scale) = (place, 0.0, 1.0);
                    }
                    // A class meets itself once: on the way up.
                    if rising {
                        add(&mut run, class, distance, scale);
                    }
                    let cell = sheet.cells[class] as usize * keys..;
                    let factor = if derived { scale * distance } else { scale };
                    visit(class, &run.present, &run.sums[cell.clone()], factor);
                    if derived {
                        visit(class, &run.present, &run.moments[cell], -scale);
                    }
                    if !rising {
                        add(&mut run, class, distance, scale);
                    }
                }
                run.for_each(|sum, moment| (*sum, *moment) = (0.0, 0.0));
                run.present.drain(..).for_each(|key| run.met[key as usize] = false);
            }
        }
    }
}
