#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| elab_fuzz::on_large_stack(|| elab_fuzz::elaborator(input)));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match elab_fuzz::edit_words(&data[..size], seed)
        .filter(|text| text.len() <= max_size && !seed.is_multiple_of(8))
    {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});
