//! A shortcut for definitions that select a field. It gives what δ and ι would, without building the other fields.

use serde::{Deserialize, Serialize};

use crate::{Arena, Constant, Environment, Expr, ExprKind, Name};

/// The definition's argument at `num_params` is a `constructor` application, and it gives the field `index`.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct Projection {
    pub constructor: Name,
    pub num_params: usize,
    pub index: usize,
}

impl Projection {
    /// Recognizes `λ params s, S.rec … (λ fields, field) s`, for a type `S` with one constructor that is not recursive.
    pub(crate) fn recognize(env: &dyn Environment, value: Expr<'_>) -> Option<Projection> {
        let (arity, body) = (value.lambda_binders().count(), value.lambda_body());
        let recursor =
            env.find(body.head_name()?)?.as_recursor().filter(|it| !it.is_builtin && !it.is_k_like)?;
        let (args, [rule]) = (body.args(), &recursor.rules[..]) else { return None };
        let [.., minor, major] = args[..] else { return None };
        let (num_binders, ExprKind::Var(field), ExprKind::Var(0)) =
            (minor.lambda_binders().count(), minor.lambda_body().kind(), major.kind())
        else {
            return None;
        };
        let is_plain = !env.find(recursor.inductive)?.as_inductive()?.is_recursive
            && recursor.num_minors == 1
            && recursor.num_indices == 0;
        let fits = args.len() == recursor.major + 1
            && arity == rule.num_params + 1
            && num_binders == rule.num_fields;
        let index = rule.num_fields.checked_sub(field as usize + 1)?;
        (is_plain && fits).then_some(Projection {
            constructor: rule.constructor,
            num_params: rule.num_params,
            index,
        })
    }

    /// The field of `structure`, if that is a constructor application.
    pub fn field<'a>(self, structure: Expr<'a>) -> Option<Expr<'a>> {
        (structure.head_name()? == self.constructor).then(|| structure.arg(self.num_params + self.index))?
    }

    /// The field of `structure`, if its head `definition` is defined as a constructor application, as instances are.
    pub fn field_of_definition<'a>(
        self,
        arena: &Arena<'a>,
        definition: &'a Constant,
        structure: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let body = (0..structure.num_args())
            .try_fold(definition.value()?, |value, _| Some(value.as_lambda()?.body))?;
        let (field, (head, args)) = (self.field(body)?, structure.spine());
        Some(arena.specialize(field, definition.level_params(), head.as_const()?.1, &args))
    }
}
