//! Universe levels as text.

use elab_kernel::{Level, LevelKind};

pub(super) fn level_text(level: Level<'_>) -> String {
    let (base, offset) = level.split_offset();
    match base.kind() {
        LevelKind::Zero => offset.to_string(),
        _ if offset > 0 => format!("{}+{offset}", level_operand(base)),
        LevelKind::Max(..) => base
            .max_operands()
            .iter()
            .fold("max".to_owned(), |text, &operand| text + " " + &level_operand(operand)),
        LevelKind::IMax(a, b) => format!("imax {} {}", level_operand(a), level_operand(b)),
        LevelKind::Param(name) | LevelKind::Global(name) => name.to_string(),
        LevelKind::Meta(id) => format!("?u_{}", id.0),
        LevelKind::Succ(_) => unreachable!("the offset has been split off"),
    }
}

pub(super) fn level_operand(level: Level<'_>) -> String {
    let text = level_text(level);
    if matches!(level.kind(), LevelKind::Max(..) | LevelKind::IMax(..)) { format!("({text})") } else { text }
}
