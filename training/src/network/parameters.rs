//! The network's weights in full precision, and how gradients change them.

use priscian_tagger::network::{Dense, GATES, Network, WIDTH};
use priscian_tagger::simd;

/// A matrix `[input][output]`, followed by one row of biases.
pub struct Layer {
    pub inputs: usize,
    pub outputs: usize,
    pub weights: Vec<f32>,
    /// `[output][input]`, for the backward pass.
    pub transposed: Vec<f32>,
    means: Vec<f32>,
    squares: Vec<f32>,
}

impl Layer {
    fn new(inputs: usize, weights: Vec<f32>) -> Self {
        let (outputs, zeros) = (weights.len() / (inputs + 1), vec![0.0; weights.len()]);
        let mut layer = Self {
            inputs,
            outputs,
            weights,
            transposed: vec![0.0; inputs * outputs],
            means: zeros.clone(),
            squares: zeros,
        };
        layer.transpose();
        layer
    }

    pub fn biases(&self) -> &[f32] {
        &self.weights[self.inputs * self.outputs..]
    }

    fn transpose(&mut self) {
        for (band, rows) in self.weights[..self.inputs * self.outputs].chunks_exact(16 * self.outputs).enumerate() {
            for (output, column) in self.transposed.chunks_exact_mut(self.inputs).enumerate() {
                (0..16).for_each(|row| column[band * 16 + row] = rows[row * self.outputs + output]);
            }
        }
    }

    /// One step of AdamW; `step` counts from 1.
    pub fn update(&mut self, gradients: &[f32], rate: f32, decay: f32, step: i32) {
        let corrected = rate * (1.0 - 0.99f32.powi(step)).sqrt() / (1.0 - 0.9f32.powi(step));
        simd::wide(
            #[inline(always)]
            || {
                for ((weight, gradient), (mean, square)) in
                    self.weights.iter_mut().zip(gradients).zip(self.means.iter_mut().zip(&mut self.squares))
                {
                    *mean = 0.9 * *mean + 0.1 * gradient;
                    *square = 0.99 * *square + 0.01 * gradient * gradient;
                    *weight -= corrected * *mean / (square.sqrt() + 1e-5) + rate * decay * *weight;
                }
            },
        );
        self.transpose();
    }

    fn quantised(&self) -> Dense {
        Dense::new(&self.weights[..self.inputs * self.outputs], self.biases())
    }
}

pub struct Embeddings {
    pub rows: Vec<[f32; WIDTH]>,
    /// For each row, a running mean of its squared gradients, and the weight of that mean.
    squares: Vec<(f32, f32)>,
}

impl Embeddings {
    /// RMSProp with one scale for the row. `floor` keeps a rare row's faint gradients faint.
    #[inline(always)]
    pub fn update(&mut self, row: usize, gradient: &[f32; WIDTH], rate: f32, floor: f32, decay: f32) {
        let (square, mass) = &mut self.squares[row];
        *square = 0.98 * *square + 0.02 * simd::dot(gradient, gradient) / WIDTH as f32;
        *mass = 0.98 * *mass + 0.02;
        let (scale, kept) = (rate / ((*square / *mass).sqrt() + floor), 1.0 - rate * decay);
        self.rows[row]
            .iter_mut()
            .zip(gradient)
            .for_each(|(weight, gradient)| *weight = kept * *weight - scale * gradient);
    }
}

pub struct Parameters {
    pub hidden: usize,
    pub embeddings: Embeddings,
    /// The four recurrent passes, then the top.
    pub layers: Vec<Layer>,
}

impl Parameters {
    pub fn new(hidden: usize, is_output: &[bool], base: Option<&Network>) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut noise = |size: f32| (random.f32() * 2.0 - 1.0) * size;
        let row = |(row, &is_output): (usize, &bool)| match base.filter(|base| row < base.vocabulary.len()) {
            Some(base) => base.embedding(row),
            None => std::array::from_fn(|_| noise(if is_output { 0.02 } else { 0.1 })),
        };
        let embeddings = Embeddings {
            rows: is_output.iter().enumerate().map(row).collect(),
            squares: vec![(0.0, 0.0); is_output.len()],
        };
        if let Some(base) = base {
            let layers = base
                .recurrent
                .iter()
                .chain([&base.top])
                .map(|dense| Layer::new(dense.inputs, [dense.weights(), dense.biases.clone()].concat()));
            return Self { hidden: base.hidden, embeddings, layers: layers.collect() };
        }
        let recurrent = [WIDTH, WIDTH, 2 * hidden, 2 * hidden].map(|inputs| (inputs + hidden, GATES * hidden));
        let layers = recurrent.into_iter().chain([(2 * hidden + WIDTH, WIDTH)]).map(|(inputs, outputs)| {
            let weights = (0..(inputs + 1) * outputs).map(|_| noise((4.0 / inputs as f32).sqrt()));
            Layer::new(inputs, weights.collect())
        });
        Self { hidden, embeddings, layers: layers.collect() }
    }

    pub fn quantised(&self, vocabulary: Vec<u32>) -> Network {
        Network::new(
            vocabulary,
            self.embeddings.rows.as_flattened(),
            [0, 1, 2, 3].map(|pass| self.layers[pass].quantised()),
            self.layers[4].quantised(),
        )
    }
}
