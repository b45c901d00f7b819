//! Reads from the type of a recursor, generated or marked `[recursor]`, how `induction` must apply it.

use elab_core::{Error, Fact, Result, Row, Table, payload};
use elab_kernel::{BinderInfo, Constant, Expr, LevelKind, Name};
use elab_solver::{Cx, Unfold};

use crate::terms::is_hott;

/// A recursor takes its parameters, its motive, and then minor premises around its indices and major premise.
pub struct RecursorShape {
    pub name: Name,
    /// The type former that it eliminates.
    pub eliminated: Name,
    /// For each universe parameter, its position among those of the type former; `None` for the motive's.
    pub levels: Vec<Option<usize>>,
    /// For each parameter, its position among the type former's arguments; `None` for a class instance.
    pub parameters: Vec<Option<usize>>,
    /// For each index, its position among the type former's arguments.
    pub indices: Vec<usize>,
    /// For each minor premise, whether it concludes with the motive.
    pub minors: Vec<bool>,
    pub major: usize,
    /// Whether the motive takes the major premise.
    pub is_dependent: bool,
}

/// Records a `[recursor]`, after checking its shape.
pub fn register<'a>(cx: &Cx<'a>, name: Name, major: Option<u32>) -> Result<'a, ()> {
    let constant = cx.get(name)?;
    if constant.as_recursor().is_some_and(|recursor| !recursor.is_builtin) {
        return Err(invalid(name, "it is generated, and needs no attribute"));
    }
    let shape = RecursorShape::from_type(cx, constant, major.map(|major| major as usize))?;
    for key in [name, shape.eliminated] {
        cx.add_fact(Fact::new(
            Table::UserRecursor,
            key,
            Row::new(name).holding(payload::UserRecursor { major: shape.major }),
        ));
    }
    Ok(())
}

impl RecursorShape {
    pub fn of<'a>(cx: &Cx<'a>, name: Name) -> Result<'a, RecursorShape> {
        let constant = cx.get(name)?;
        let Some(recursor) = constant.as_recursor().filter(|recursor| !recursor.is_builtin) else {
            return RecursorShape::from_type(cx, constant, cx.registered_major(name));
        };
        if recursor.num_motives > 1 {
            return Err(invalid(name, "it has several motives"));
        }
        let num_levels = cx.get(recursor.inductive)?.level_params().len();
        let motive_level = (constant.level_params().len() > num_levels).then_some(None);
        Ok(RecursorShape {
            name,
            eliminated: recursor.inductive,
            levels: motive_level.into_iter().chain((0..num_levels).map(Some)).collect(),
            parameters: (0..recursor.num_params).map(Some).collect(),
            indices: (recursor.num_params..recursor.num_params + recursor.num_indices).collect(),
            minors: vec![true; recursor.num_minors],
            major: recursor.major,
            is_dependent: recursor.is_dependent,
        })
    }

    fn from_type<'a>(cx: &Cx<'a>, constant: &Constant, major: Option<usize>) -> Result<'a, RecursorShape> {
        let name = constant.name();
        let require = |found: Option<usize>, reason: &str| found.ok_or_else(|| invalid(name, reason));
        let (variables, conclusion) = cx.telescope(Unfold::All, constant.ty());
        let position_of = |wanted: Expr<'a>| variables.iter().position(|&variable| variable == wanted);
        let (motive, motive_arguments) = conclusion.spine();
        let num_params = require(
            position_of(motive).filter(|_| motive_arguments.iter().all(|argument| argument.is_local())),
            "it must conclude with one of its variables, the motive, applied to others",
        )?;
        let last_argument = motive_arguments.last().copied().and_then(position_of);
        let major = require(major.or(last_argument), "the position of the major premise must be given")?;
        let is_dependent = last_argument == Some(major);
        let first_index = require(
            major
                .checked_sub(motive_arguments.len() - usize::from(is_dependent))
                .filter(|&first| first > num_params),
            "the motive and the indices must come before the major premise",
        )?;
        let major_type =
            variables.get(major).ok_or_else(|| invalid(name, "it has too few arguments"))?.local().ty;
        let (former, type_arguments) = major_type.spine();
        let (eliminated, type_levels) = former
            .as_const()
            .ok_or_else(|| invalid(name, "the major premise's type must start with a constant"))?;
        let in_major_type = |variable| {
            type_arguments.iter().position(|&argument| cx.is_def_eq(Unfold::All, argument, variable))
        };
        let absent = "the major premise's type must mention each parameter, index and universe";

        let parameters = variables[..num_params].iter().map(|&parameter| match in_major_type(parameter) {
            None if parameter.local().info == BinderInfo::Instance => Ok(None),
            found => require(found, absent).map(Some),
        });
        let indices =
            variables[first_index..major].iter().map(|&index| require(in_major_type(index), absent));
        let (motive_variables, sort) = cx.telescope(Unfold::All, motive.local().ty);
        let motive_level = match sort.as_sort().filter(|_| motive_variables.len() == motive_arguments.len()) {
            Some(level)
                if matches!(level.kind(), LevelKind::Param(_)) || (level.is_zero() && !is_hott(cx)) =>
            {
                level
            }
            _ => return Err(invalid(name, "the motive must end in Prop, or in the universe of a parameter")),
        };
        let levels =
            cx.level_params(constant.level_params()).into_iter().map(|level| match level == motive_level {
                true => Ok(None),
                false => require(type_levels.iter().position(|&other| other == level), absent).map(Some),
            });
        let concludes_with_motive =
            |minor: &Expr<'a>| cx.telescope(Unfold::All, minor.local().ty).1.head() == motive;
        let minors = variables[num_params + 1..first_index].iter().chain(&variables[major + 1..]);
        Ok(RecursorShape {
            name,
            eliminated,
            parameters: parameters.collect::<Result<'a, _>>()?,
            indices: indices.collect::<Result<'a, _>>()?,
            levels: levels.collect::<Result<'a, _>>()?,
            minors: minors.map(concludes_with_motive).collect(),
            major,
            is_dependent,
        })
    }
}

fn invalid<'a>(name: Name, reason: &str) -> Error<'a> {
    Error::new(format!("'{name}' cannot serve as a recursor: {reason}"))
}
