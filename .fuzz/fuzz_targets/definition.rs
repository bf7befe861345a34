#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| moriscope_fuzz::check_definition(bytes));
