#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| elab_fuzz::on_large_stack(|| elab_fuzz::export(input)));
