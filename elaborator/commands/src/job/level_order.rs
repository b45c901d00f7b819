//! The order of universe parameters that nobody wrote down, which `f.{u v}` makes observable.
//!
//! Lean 2 keeps them in a set that is sorted by Bob Jenkins' 1996 hash of each name.

use elab_kernel::Name;

const GOLDEN_RATIO: u32 = 0x9e37_79b9;
/// The shifts of the mixing rounds. In each, the second goes to the left and the others to the right.
const SHIFTS: [[u32; 3]; 3] = [[13, 8, 13], [12, 16, 5], [3, 10, 15]];

pub(crate) fn sort_as_set(names: &mut [Name]) {
    names.sort_by_cached_key(|&name| (name_hash(name), name));
}

fn name_hash(name: Name) -> u32 {
    let bytes = name.last_text().as_bytes();
    let mut state = [GOLDEN_RATIO, GOLDEN_RATIO, if name.is_atomic() { 0 } else { name_hash(name.prefix()) }];
    let (blocks, rest) = bytes.as_chunks::<12>();
    for block in blocks {
        for (word, bytes) in state.iter_mut().zip(block.as_chunks::<4>().0) {
            *word = word.wrapping_add(u32::from_le_bytes(*bytes));
        }
        mix(&mut state);
    }
    state[2] = state[2].wrapping_add(bytes.len() as u32);
    for (index, &byte) in rest.iter().enumerate() {
        // The last word's low byte holds the length. Bytes are signed, as C's `char` is.
        let place = index + usize::from(index >= 8);
        state[place / 4] = state[place / 4].wrapping_add((byte as i8 as u32) << (8 * (place % 4)));
    }
    mix(&mut state);
    state[2]
}

fn mix(state: &mut [u32; 3]) {
    for (index, shift) in SHIFTS.into_iter().flat_map(|round| round.into_iter().enumerate()) {
        let (next, previous) = (state[(index + 1) % 3], state[(index + 2) % 3]);
        let shifted = if index == 1 { previous << shift } else { previous >> shift };
        state[index] = state[index].wrapping_sub(next).wrapping_sub(previous) ^ shifted;
    }
}
