//! Copies a model with other weights for its scorers, to measure what each contributes.
//!
//!     cargo run --release --example reweigh -- IN OUT NETWORK CRF HMM

use priscian_tagger::Model;
use priscian_tagger::choose::Mixture;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output, network, crf, hmm] = &arguments[..] else {
        return Err("usage: reweigh IN OUT NETWORK CRF HMM".into());
    };
    let mut model = Model::from_bytes(input, &std::fs::read(input)?)?;
    let context = model.context.as_mut().ok_or("the model has only an HMM")?;
    context.mixture = Mixture { network: network.parse()?, crf: crf.parse()?, hmm: hmm.parse()? };
    Ok(priscian_corpus::output::write_file(output.as_ref(), &model.to_bytes())?)
}
