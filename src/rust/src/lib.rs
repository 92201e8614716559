//! The bridge between R and `clbic-core`: it converts values and calls the core, nothing else.
//!
//! Every function returns `list(ok = value)` or `list(error = , message = )`, and R raises the
//! error. extendr would pass the text to `Rf_error` as a format string.

mod convert;
mod fits;
mod formats;
mod generators;
mod inference;
mod job;
mod layers;
mod measures;
mod memory;
mod network;
mod sampler;
mod selectors;
mod text;
mod tracking;
mod variational;
mod vectors;

use extendr_api::prelude::*;

// Unlike R's detectCores(), this respects affinity masks and container quotas.
#[extendr]
fn rs_cores() -> i32 {
    std::thread::available_parallelism().map_or(1, |cores| cores.get() as i32)
}

extendr_module! {
    mod clbic;
    fn rs_cores;
    use fits;
    use formats;
    use generators;
    use inference;
    use layers;
    use measures;
    use network;
    use sampler;
    use selectors;
    use text;
    use tracking;
    use variational;
}
