//! Second-order Viterbi and forward-backward over any scores.
//!
//! Each position has some choices. The score of a path is the sum, over positions, of a score for
//! the choices at that position and the two before it. A state is a pair of neighbouring choices.

use crate::simd;

#[derive(Clone, Copy, Default)]
struct Position {
    /// The number of choices two before, one before, and here.
    sizes: [usize; 3],
    /// Where its triples start in `scores`, its pairs in `forward`, and its choices in `marginals`.
    triples: usize,
    pairs: usize,
    choices: usize,
}

#[derive(Default)]
pub struct Lattice {
    positions: Vec<Position>,
    /// For each position, `[a][b][c]` with `c` the choice there. Turned into factors by [`Self::sum`].
    scores: Vec<f32>,
    forward: Vec<f32>,
    backward: Vec<f32>,
    came_from: Vec<u8>,
    marginals: Vec<f32>,
    path: Vec<u8>,
}

impl Lattice {
    pub fn clear(&mut self) {
        self.positions.clear();
        self.scores.clear();
    }

    /// Adds a position with 1 to 255 choices, and returns its scores to be filled in as `[a][b][c]`.
    /// Before the first position there are two with a single choice.
    pub fn push(&mut self, size: usize) -> &mut [f32] {
        let start = Position { sizes: [1; 3], ..Position::default() };
        let last = self.positions.last().copied().unwrap_or(start);
        let [_, a, b] = last.sizes;
        let choices = if self.positions.is_empty() { 0 } else { last.choices + b };
        let triples = self.scores.len();
        self.positions.push(Position { sizes: [a, b, size], triples, pairs: last.pairs + a * b, choices });
        self.scores.resize(triples + a * b * size, 0.0);
        &mut self.scores[triples..]
    }

    fn pair_count(&self) -> usize {
        self.positions.last().map_or(1, |last| last.pairs + last.sizes[1] * last.sizes[2])
    }

    /// Finds the best path; of equals, the one with the earlier choices. Call it before [`Self::sum`].
    pub fn decode(&mut self) -> &[u8] {
        let pairs = self.pair_count();
        self.forward.clear();
        self.forward.resize(pairs, f32::NEG_INFINITY);
        self.forward[0] = 0.0;
        self.came_from.clear();
        self.came_from.resize(pairs, 0);
        for &Position { sizes: [na, nb, nc], triples, pairs, .. } in &self.positions {
            let (before, here) = self.forward[pairs - na * nb..].split_at_mut(na * nb);
            let (here, came_from) = (&mut here[..nb * nc], &mut self.came_from[pairs..pairs + nb * nc]);
            let (mut a, mut b) = (0u8, 0);
            unrolled(
                nc,
                #[inline(always)]
                |nc| {
                    for (scores, &so_far) in self.scores[triples..].chunks_exact(nc).zip(&*before) {
                        let (here, came_from) = (&mut here[b * nc..][..nc], &mut came_from[b * nc..][..nc]);
                        for c in 0..nc {
                            let total = so_far + scores[c];
                            let better = total > here[c];
                            came_from[c] = if better { a } else { came_from[c] };
                            here[c] = if better { total } else { here[c] };
                        }
                        (a, b) = if b + 1 == nb { (a.wrapping_add(1), 0) } else { (a, b + 1) };
                    }
                },
            );
        }
        self.path.clear();
        let Some(last) = self.positions.last() else { return &self.path };
        let ends = &self.forward[last.pairs..];
        let best = (0..ends.len()).fold(0, |best, pair| if ends[pair] > ends[best] { pair } else { best });
        let (mut b, mut c) = (best / last.sizes[2], best % last.sizes[2]);
        for position in self.positions.iter().rev() {
            self.path.push(c as u8);
            (b, c) = (self.came_from[position.pairs + b * position.sizes[2] + c].into(), b);
        }
        self.path.reverse();
        &self.path
    }

    pub fn path(&self) -> &[u8] {
        &self.path
    }

    /// Sums over all paths, which gives the marginals. Returns the logarithm of the sum.
    pub fn sum(&mut self) -> f32 {
        let mut log_total = 0.0;
        for &Position { sizes: [na, nb, nc], triples, .. } in &self.positions {
            let scores = &mut self.scores[triples..triples + na * nb * nc];
            unrolled(
                nc,
                #[inline(always)]
                |nc| {
                    let larger = |most: f32, &score: &f32| if score > most { score } else { most };
                    let most = scores
                        .chunks_exact(nc)
                        .fold(f32::MIN, |most, row| larger(most, &row.iter().fold(f32::MIN, larger)));
                    scores.chunks_exact_mut(nc).for_each(|row| row.iter_mut().for_each(|score| *score -= most));
                    log_total += most;
                },
            );
        }
        simd::wide(
            #[inline(always)]
            || self.scores.iter_mut().for_each(|score| *score = simd::exp(*score)),
        );
        let pairs = self.pair_count();
        for (buffer, size) in [
            (&mut self.forward, pairs),
            (&mut self.backward, pairs),
            (&mut self.marginals, self.positions.last().map_or(0, |last| last.choices + last.sizes[2])),
        ] {
            buffer.clear();
            buffer.resize(size, 0.0);
        }
        self.forward[0] = 1.0;
        let mut product = 1.0f64;
        for &Position { sizes: [na, nb, nc], triples, pairs, .. } in &self.positions {
            let (before, here) = self.forward[pairs - na * nb..].split_at_mut(na * nb);
            let (here, mut b, mut total) = (&mut here[..nb * nc], 0, 0.0);
            unrolled(
                nc,
                #[inline(always)]
                |nc| {
                    for (factors, &so_far) in self.scores[triples..].chunks_exact(nc).zip(&*before) {
                        here[b * nc..][..nc].iter_mut().zip(factors).for_each(|(sum, factor)| *sum += so_far * factor);
                        total += so_far * factors.iter().sum::<f32>();
                        b = if b + 1 == nb { 0 } else { b + 1 };
                    }
                    here.chunks_exact_mut(nc).for_each(|row| divide(row, total));
                },
            );
            product *= f64::from(total.max(SMALLEST_SUM));
            if !(1e-200..1e200).contains(&product) {
                log_total += std::mem::replace(&mut product, 1.0).ln() as f32;
            }
        }
        self.backward[self.positions.last().map_or(0, |last| last.pairs)..].fill(1.0);
        let mut total = 1.0;
        for &Position { sizes: [na, nb, nc], triples, pairs, choices } in self.positions.iter().rev() {
            let (before, here) = self.backward[pairs - na * nb..].split_at_mut(na * nb);
            let (here, mut b) = (&mut here[..nb * nc], 0);
            unrolled(
                nc,
                #[inline(always)]
                |nc| {
                    let marginals = &mut self.marginals[choices..][..nc];
                    for (after, so_far) in here.chunks_exact_mut(nc).zip(self.forward[pairs..].chunks_exact(nc)) {
                        divide(after, total);
                        (0..nc).for_each(|c| marginals[c] += so_far[c] * after[c]);
                    }
                    divide(marginals, marginals.iter().sum());
                    total = 0.0;
                    for (factors, rest) in self.scores[triples..].chunks_exact(nc).zip(&mut *before) {
                        *rest = factors.iter().zip(&here[b * nc..][..nc]).map(|(factor, after)| factor * after).sum();
                        total += *rest;
                        b = if b + 1 == nb { 0 } else { b + 1 };
                    }
                },
            );
        }
        log_total + product.ln() as f32
    }

    /// After [`Self::sum`]: the probability of each choice at a position.
    pub fn marginals(&self, position: usize) -> &[f32] {
        let Position { sizes, choices, .. } = self.positions[position];
        &self.marginals[choices..choices + sizes[2]]
    }

    /// After [`Self::sum`]: the probability of each triple that ends at a position, as `[a][b][c]`.
    pub fn triple_marginals(&self, position: usize, out: &mut Vec<f32>) {
        let Position { sizes: [na, nb, nc], triples, pairs, .. } = self.positions[position];
        out.clear();
        for state in 0..na * nb {
            let (so_far, after) = (self.forward[pairs - na * nb + state], &self.backward[pairs + state % nb * nc..]);
            out.extend((0..nc).map(|c| so_far * self.scores[triples + state * nc + c] * after[c]));
        }
        let total = out.iter().sum();
        divide(out, total);
    }
}

const SMALLEST_SUM: f32 = 1e-37;

/// The floor keeps products out of the slow subnormal range.
#[inline(always)]
fn divide(values: &mut [f32], sum: f32) {
    let at_least = |value: f32, least: f32| if value > least { value } else { least };
    let scale = 1.0 / at_least(sum, SMALLEST_SUM);
    values.iter_mut().for_each(|value| *value = at_least(*value * scale, 1e-18));
}

/// Compiles `work` apart for the usual numbers of choices, where a loop would cost more than its body.
#[inline(always)]
fn unrolled(choices: usize, mut work: impl FnMut(usize)) {
    match choices {
        1 => work(1),
        2 => work(2),
        3 => work(3),
        4 => work(4),
        5 => work(5),
        more => work(more),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_enumerating_every_path(sizes in prop::collection::vec(1usize..8, 1..6), seed: u64) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut lattice = Lattice::default();
            let mut tables = Vec::new();
            let mut paths = vec![(vec![0, 0], 0.0f64)];
            for (at, &size) in sizes.iter().enumerate() {
                let scores = lattice.push(size);
                scores.iter_mut().for_each(|score| *score = random.f32() * 12.0 - 9.0);
                tables.push(scores.to_vec());
                let before = if at == 0 { 1 } else { sizes[at - 1] };
                let extend = |(path, total): &(Vec<usize>, f64), choice: usize| {
                    let score = tables[at][(path[at] * before + path[at + 1]) * size + choice];
                    ([&path[..], &[choice]].concat(), total + f64::from(score))
                };
                paths = paths.iter().flat_map(|path| (0..size).map(move |choice| extend(path, choice))).collect();
            }
            let best = paths.iter().map(|path| path.1).fold(f64::MIN, f64::max);
            let found: Vec<usize> = lattice.decode().iter().map(|&choice| choice.into()).collect();
            prop_assert!(best - paths.iter().find(|path| path.0[2..] == found).unwrap().1 < 1e-4);

            let total: f64 = paths.iter().map(|path| path.1.exp()).sum();
            prop_assert!((f64::from(lattice.sum()) - total.ln()).abs() < 1e-3);
            for (at, &size) in sizes.iter().enumerate() {
                for choice in 0..size {
                    let through: f64 = paths.iter().filter(|path| path.0[at + 2] == choice).map(|path| path.1.exp()).sum();
                    prop_assert!((f64::from(lattice.marginals(at)[choice]) - through / total).abs() < 1e-3);
                }
            }
        }
    }
}
