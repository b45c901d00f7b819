//! Universe levels as text.

use elab_kernel::{Level, LevelKind};

use super::Printer;

impl<'a> Printer<'_, 'a> {
    /// `.{u v}`, if levels are shown.
    pub(super) fn level_arguments(&mut self, levels: &[Level<'a>]) -> String {
        if !self.style.constant_levels || levels.is_empty() {
            return String::new();
        }
        let texts = levels.iter().map(|&level| match level.kind() {
            LevelKind::Max(..) | LevelKind::IMax(..) => self.level_operand(level),
            _ => self.level(level),
        });
        format!(".{{{}}}", texts.collect::<Vec<_>>().join(" "))
    }

    pub(super) fn level(&mut self, level: Level<'a>) -> String {
        let (base, offset) = level.split_offset();
        match base.kind() {
            LevelKind::Zero => offset.to_string(),
            _ if offset > 0 => format!("{}+{offset}", self.level_operand(base)),
            LevelKind::Max(..) => {
                let (mut text, mut rest) = ("max".to_owned(), base);
                while let LevelKind::Max(first, others) = rest.kind() {
                    (text, rest) = (format!("{text} {}", self.level_operand(first)), others);
                }
                format!("{text} {}", self.level_operand(rest))
            }
            LevelKind::IMax(a, b) => format!("imax {} {}", self.level_operand(a), self.level_operand(b)),
            LevelKind::Param(name) | LevelKind::Global(name) => name.to_string(),
            LevelKind::Meta(id) if !self.style.renames_holes => format!("?u.{}", id.0),
            LevelKind::Meta(id) => {
                let shown = &mut self.names.level_holes;
                if !shown.contains(&id) {
                    shown.push(id);
                }
                format!("?u_{}", shown.iter().take_while(|&&other| other != id).count() + 1)
            }
            LevelKind::Succ(_) => unreachable!("the offset has been split off"),
        }
    }

    fn level_operand(&mut self, level: Level<'a>) -> String {
        let is_compound =
            matches!(level.kind(), LevelKind::Max(..) | LevelKind::IMax(..) | LevelKind::Succ(_));
        let text = self.level(level);
        if is_compound && level.as_numeral().is_none() { format!("({text})") } else { text }
    }
}
