#![no_main]

use moriscope::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| moriscope_fuzz::check(bytes, Format::CohomCalg));
