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
            let mut at = triples;
            for a in 0..na {
                for b in 0..nb {
                    let so_far = before[a * nb + b];
                    for c in 0..nc {
                        let (total, pair) = (so_far + self.scores[at + c], b * nc + c);
                        let better = total > here[pair];
                        came_from[pair] = if better { a as u8 } else { came_from[pair] };
                        here[pair] = if better { total } else { here[pair] };
                    }
                    at += nc;
                }
            }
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
            let most = scores.iter().fold(f32::MIN, |most, &score| if score > most { score } else { most });
            scores.iter_mut().for_each(|score| *score -= most);
            log_total += most;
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
            let mut at = triples;
            for a in 0..na {
                for b in 0..nb {
                    let so_far = before[a * nb + b];
                    (0..nc).for_each(|c| here[b * nc + c] += so_far * self.scores[at + c]);
                    at += nc;
                }
            }
            product *= f64::from(normalise(&mut here[..nb * nc]));
            if !(1e-200..1e200).contains(&product) {
                log_total += std::mem::replace(&mut product, 1.0).ln() as f32;
            }
        }
        self.backward[self.positions.last().map_or(0, |last| last.pairs)..].fill(1.0);
        for &Position { sizes: [na, nb, nc], triples, pairs, choices } in self.positions.iter().rev() {
            let (before, here) = self.backward[pairs - na * nb..].split_at_mut(na * nb);
            let marginals = &mut self.marginals[choices..choices + nc];
            for b in 0..nb {
                (0..nc).for_each(|c| marginals[c] += self.forward[pairs + b * nc + c] * here[b * nc + c]);
            }
            normalise(marginals);
            let mut at = triples;
            for a in 0..na {
                for b in 0..nb {
                    before[a * nb + b] = (0..nc).map(|c| self.scores[at + c] * here[b * nc + c]).sum();
                    at += nc;
                }
            }
            normalise(before);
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
        normalise(out);
    }
}

/// Scales to a sum of 1 and returns the old sum. The floor keeps products out of the slow subnormal range.
#[inline]
fn normalise(values: &mut [f32]) -> f32 {
    let sum = values.iter().sum::<f32>().max(1e-37);
    let scale = 1.0 / sum;
    values.iter_mut().for_each(|value| *value = (*value * scale).max(1e-18));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_enumerating_every_path(sizes in prop::collection::vec(1usize..5, 1..7), seed: u64) {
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
