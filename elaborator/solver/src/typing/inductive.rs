//! What tactics, automation and the equation compiler all ask about inductive types.

use elab_core::{Result, Table, known, payload};
use elab_kernel::{Constructor, Expr, Name, name};

use crate::{Cx, Unfold};

impl<'a> Cx<'a> {
    pub fn head_constructor(&self, e: Expr<'_>) -> Option<&'static Constructor> {
        self.env.declared(e.head_name()?)?.constant.as_constructor()
    }

    /// The `[recursor]`s for a type former, newest first.
    pub fn user_recursors(&self, eliminated: Name) -> Vec<Name> {
        let rows = self.env.rows(Table::UserRecursor, eliminated);
        rows.iter().map(|row| row.name).filter(|&name| name != eliminated).collect()
    }

    /// The position of the major premise, if `name` is a `[recursor]`.
    pub fn registered_major(&self, name: Name) -> Option<usize> {
        let rows = self.env.rows(Table::UserRecursor, name);
        Some(rows.iter().find(|row| row.name == name)?.get::<payload::UserRecursor>()?.major)
    }

    /// Variables for the paths `value = unknown`, as HoTT mode states them. Each value is carried along the
    /// earlier paths that the type of its unknown depends on, directly or not.
    pub fn transported_equations(
        &self,
        values: &[Expr<'a>],
        unknowns: &[Expr<'a>],
    ) -> Result<'a, Vec<Expr<'a>>> {
        let (mut equations, mut levels) = (Vec::new(), Vec::new());
        // `stages[i][j]` is value `i` after it has been carried along the first `j` paths.
        let mut stages: Vec<Vec<Expr<'a>>> = Vec::new();
        for (position, (&value, &unknown)) in values.iter().zip(unknowns).enumerate() {
            let ty = unknown.local().ty;
            let level = self.sort_of(self.instantiate_all(ty))?;
            let (mut own_stages, mut dependencies) = (vec![value], Vec::new());
            ty.collect_locals(&mut dependencies);
            for (step, &earlier) in unknowns[..position].iter().enumerate() {
                let mut carried = own_stages[step];
                if dependencies.contains(&earlier) {
                    let between: Vec<_> = stages[step + 1..].iter().map(|stages| stages[step + 1]).collect();
                    let fiber = self.replace_locals(ty, &unknowns[step + 1..position], &between);
                    let motive = self.lambda_over(&[earlier, equations[step]], fiber);
                    let arguments =
                        [earlier.local().ty, stages[step][step], motive, carried, earlier, equations[step]];
                    carried = self.const_app(*known::EQ_REC, &[level, levels[step]], &arguments);
                }
                own_stages.push(carried);
            }
            let equation =
                self.const_app(*known::EQ, &[level], &[self.whnf(ty), own_stages[position], unknown]);
            equations.push(self.explicit_local(name!("e").with_index(position + 1), equation));
            levels.push(level);
            stages.push(own_stages);
        }
        Ok(equations)
    }

    /// The number that a term of type `num` reduces to, if it fits in 32 bits.
    pub fn num_value(&self, number: Expr<'a>) -> Option<u32> {
        let number = self.whnf_with(Unfold::All, number);
        let Some([mut higher_bits]) = number.match_app(*known::NUM_POS) else {
            return number.match_app(*known::NUM_ZERO).map(|[]| 0);
        };
        let mut value = 0;
        for position in 0..u32::BITS {
            let bits = self.whnf_with(Unfold::All, higher_bits);
            if bits.match_app::<0>(*known::POS_NUM_ONE).is_some() {
                return Some(value | 1 << position);
            }
            let odd = bits.match_app(*known::POS_NUM_BIT1);
            value |= u32::from(odd.is_some()) << position;
            [higher_bits] = odd.or(bits.match_app(*known::POS_NUM_BIT0))?;
        }
        None
    }
}
