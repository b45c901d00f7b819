//! Proof automation for elab: simp, blast and norm_num.
