//! Writes items in Lean 2's low-level text format.

use std::fmt::Write;

use elab_kernel::{
    BinderInfo, ByAddress, Conditions, Expr, ExprKind, InductiveFamily, Level, LevelKind, Limits, Name,
    NamePart, Signature, sorry,
};
use rustc_hash::FxHashMap;

use crate::Declaration;

/// Numbers each name, level and term on the line that first needs it. Name 0 is anonymous, and level 0 is zero.
#[derive(Default)]
pub struct ExportWriter {
    text: String,
    names: FxHashMap<Name, usize>,
    levels: FxHashMap<Level<'static>, usize>,
    terms: FxHashMap<String, usize>,
    visited: FxHashMap<ByAddress<'static>, usize>,
}

impl ExportWriter {
    /// `up` is how many folders a relative import climbs.
    pub fn import(&mut self, module: Name, up: Option<u32>) {
        let name = self.name(module);
        self.line(&up.map_or(format!("#DI {name}"), |up| format!("#RI {up} {name}")));
    }

    /// The format has no examples, and a reader switches on the built-in rules by itself.
    pub fn declaration(&mut self, declaration: &Declaration) {
        let line = match declaration {
            Declaration::Example(..) | Declaration::Rule(_) => return,
            Declaration::Family(family) => return self.family(family),
            Declaration::Sorry => format!("#AX {}", self.signature(&sorry().signature())),
            Declaration::Axiom(signature) | Declaration::Statement(signature) => {
                format!("#AX {}", self.signature(signature))
            }
            Declaration::Definition(signature, value) | Declaration::Theorem(signature, value) => {
                format!("#DEF {} {}", self.signature(signature), self.term(*value))
            }
        };
        self.line(&line);
    }

    /// Says what the check of the next declaration needs. Lean 2 has no such commands.
    pub fn conditions(&mut self, Conditions { limits, opaque }: &Conditions) {
        if limits.join(Limits::DEFAULT) != Limits::DEFAULT {
            self.line(&format!("#LIMITS {} {} {}", limits.depth, limits.steps, limits.megabytes));
        }
        if !opaque.is_empty() {
            let names = self.names(opaque);
            self.line(&format!("#OPAQUE{names}"));
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn family(&mut self, family: &InductiveFamily<'static>) {
        if family.types.len() > 1 {
            self.line(&format!("#MUTUAL {}", family.types.len()));
        }
        for member in &family.types {
            let rule = |&(name, ty): &_| format!("#INTRO {} {}", self.name(name), self.term(ty));
            let rules: Vec<_> = member.constructors.iter().map(rule).collect();
            let (params, name, ty) =
                (self.names(&family.level_params), self.name(member.name), self.term(member.ty));
            self.line(&format!("#IND {}{params} | {name} {ty} {}", family.num_params, rules.len()));
            rules.iter().for_each(|rule| self.line(rule));
        }
    }

    fn signature(&mut self, Signature { name, level_params, ty }: &Signature<'static>) -> String {
        format!("{}{} | {}", self.name(*name), self.names(level_params), self.term(*ty))
    }

    fn names(&mut self, names: &[Name]) -> String {
        names.iter().map(|&name| format!(" {}", self.name(name))).collect()
    }

    fn name(&mut self, name: Name) -> usize {
        if let Some(index) = self.names.get(&name).copied().or(name.is_anonymous().then_some(0)) {
            return index;
        }
        let prefix = self.name(name.prefix());
        let index = self.names.len() + 1;
        self.line(&match name.last() {
            NamePart::Text(text) => format!("{index} #NS {prefix} {text}"),
            NamePart::Number(number) => format!("{index} #NI {prefix} {number}"),
        });
        *self.names.entry(name).or_insert(index)
    }

    fn level(&mut self, level: Level<'static>) -> usize {
        if let Some(&index) = self.levels.get(&level) {
            return index;
        }
        let entry = match level.kind() {
            LevelKind::Zero | LevelKind::Meta(_) => return 0,
            LevelKind::Succ(a) => format!("#US {}", self.level(a)),
            LevelKind::Max(a, b) => format!("#UM {} {}", self.level(a), self.level(b)),
            LevelKind::IMax(a, b) => format!("#UIM {} {}", self.level(a), self.level(b)),
            LevelKind::Param(name) => format!("#UP {}", self.name(name)),
            LevelKind::Global(name) => {
                let name = self.name(name);
                self.line(&format!("#UNI {name}"));
                format!("#UG {name}")
            }
        };
        let index = self.levels.len() + 1;
        self.line(&format!("{index} {entry}"));
        *self.levels.entry(level).or_insert(index)
    }

    fn term(&mut self, e: Expr<'static>) -> usize {
        if let Some(&index) = self.visited.get(&ByAddress(e)) {
            return index;
        }
        let entry = match e.kind() {
            ExprKind::Var(index) => format!("#EV {index}"),
            ExprKind::Sort(level) => format!("#ES {}", self.level(level)),
            ExprKind::Const(name, levels) => {
                levels.iter().fold(format!("#EC {}", self.name(name)), |entry, &level| {
                    format!("{entry} {}", self.level(level))
                })
            }
            ExprKind::App(f, a) => format!("#EA {} {}", self.term(f), self.term(a)),
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let info = match binder.info {
                    BinderInfo::Explicit | BinderInfo::Recursive => "#BD",
                    BinderInfo::Implicit => "#BI",
                    BinderInfo::StrictImplicit => "#BS",
                    BinderInfo::Instance => "#BC",
                };
                let tag = if e.as_pi().is_some() { "#EP" } else { "#EL" };
                format!(
                    "{tag} {info} {} {} {}",
                    self.name(binder.name),
                    self.term(binder.domain),
                    self.term(binder.body)
                )
            }
            ExprKind::Local(_) | ExprKind::Meta(_) | ExprKind::Marked(..) => {
                unreachable!("the kernel accepts only closed terms")
            }
        };
        let next = self.terms.len();
        if !self.terms.contains_key(&entry) {
            self.line(&format!("{next} {entry}"));
        }
        let index = *self.terms.entry(entry).or_insert(next);
        *self.visited.entry(ByAddress(e)).or_insert(index)
    }

    fn line(&mut self, line: &str) {
        writeln!(self.text, "{line}").expect("a string takes any text");
    }
}
