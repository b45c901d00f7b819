attribute quotient.rec [unfold 6] --! after: was valid until 2015-12-17
theorem zero_eq [reducible] : nat.zero = nat.zero := rfl --! after: was valid until 2015-12-17
