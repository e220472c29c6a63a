//! Times a closure. A benchmarking crate would be compiled by every first `cargo test` too.

use std::hint::black_box;
use std::time::{Duration, Instant};

const FEWEST_RUNS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(1);

/// Prints the median and the least time of `work`. `cargo bench WORD` skips names without that word.
pub fn time<T>(name: &str, mut work: impl FnMut() -> T) {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
        return;
    }
    // The first run fills the caches, and builds whatever is built on first use.
    black_box(work());
    let (began, mut times) = (Instant::now(), Vec::new());
    while times.len() < FEWEST_RUNS || began.elapsed() < LEAST_TIME {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed());
    }
    times.sort_unstable();
    println!(
        "{name:<32} median {:>10.2?}  least {:>10.2?}  {} runs",
        times[times.len() / 2],
        times[0],
        times.len()
    );
}
