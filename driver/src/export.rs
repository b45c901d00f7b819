//! Writes declarations in Lean 2's low-level text format.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use elab_commands::{Import, Interface};
use elab_kernel::{
    BinderInfo, ByAddress, Constant, ConstantKind, Expr, ExprKind, Level, LevelKind, Name, NamePart,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build::Built;
use crate::cli::ExportDestination;

pub fn write(built: &Built, destination: &ExportDestination) -> Result<()> {
    let modules = || {
        built
            .graph
            .modules
            .iter()
            .zip(&built.interfaces)
            .filter_map(|(module, interface)| Some((module, interface.as_ref()?)))
    };
    if let Some(folder) = &destination.out {
        for (module, interface) in modules().filter(|(module, _)| module.file.root == built.project.root()) {
            let mut exporter = Exporter::default();
            module.written_imports.iter().for_each(|import| exporter.import(import));
            exporter.module(interface)?;
            save(&folder.join(format!("{}.export", module.file.stem())), &exporter.text)?;
        }
    }
    if let Some(file) = &destination.all {
        let mut exporter = Exporter::default();
        for (module, interface) in modules() {
            exporter
                .module(interface)
                .with_context(|| format!("{} cannot share one file with the other modules", module.label))?;
        }
        save(file, &exporter.text)?;
    }
    Ok(())
}

fn save(path: &Path, text: &str) -> Result<()> {
    let write =
        || fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).and_then(|()| fs::write(path, text));
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Numbers each name, level and term on the line that first needs it. Name 0 is anonymous, and level 0 is zero.
#[derive(Default)]
struct Exporter {
    text: String,
    names: FxHashMap<Name, usize>,
    levels: FxHashMap<Level<'static>, usize>,
    terms: FxHashMap<String, usize>,
    visited: FxHashMap<ByAddress<'static>, usize>,
    declared: FxHashSet<Name>,
}

impl Exporter {
    fn import(&mut self, import: &Import) {
        let name = self.name(import.name);
        self.line(&import.up.map_or(format!("#DI {name}"), |up| format!("#RI {up} {name}")));
    }

    fn module(&mut self, interface: &Interface) -> Result<()> {
        let declarations = interface.declarations();
        let constants: FxHashMap<Name, &Constant> = declarations
            .iter()
            .filter_map(|(name, slot)| Some((*name, (*slot.declared.get())?.constant)))
            .collect();
        for (name, slot) in &declarations {
            let Some(constant) = constants.get(name) else { continue };
            if !self.declared.insert(*name)
                && !matches!(constant.kind(), ConstantKind::Axiom | ConstantKind::Recursor(_))
            {
                bail!("'{name}' is declared twice");
            }
            match constant.kind() {
                ConstantKind::Inductive(inductive) => {
                    let constructors: Vec<_> =
                        inductive.constructors.iter().filter_map(|name| constants.get(name)).collect();
                    let rules: Vec<_> = constructors
                        .iter()
                        .map(|rule| format!("#INTRO {} {}", self.name(rule.name()), self.term(rule.ty())))
                        .collect();
                    let (params, name, ty) =
                        (self.level_params(constant), self.name(*name), self.term(constant.ty()));
                    self.line(&format!(
                        "#IND {}{params} | {name} {ty} {}",
                        inductive.num_params,
                        rules.len()
                    ));
                    rules.iter().for_each(|rule| self.line(rule));
                }
                ConstantKind::Constructor(_) => {}
                ConstantKind::Recursor(recursor) if !recursor.is_builtin => {}
                _ => self.declaration(
                    constant,
                    constant.value().or_else(|| Some((*slot.proof.as_ref()?.get())?.term())),
                ),
            }
        }
        Ok(())
    }

    fn declaration(&mut self, constant: &Constant, value: Option<Expr<'static>>) {
        let (name, params, ty) =
            (self.name(constant.name()), self.level_params(constant), self.term(constant.ty()));
        let line = match value {
            Some(value) => format!("#DEF {name}{params} | {ty} {}", self.term(value)),
            None => format!("#AX {name}{params} | {ty}"),
        };
        self.line(&line);
    }

    fn level_params(&mut self, constant: &Constant) -> String {
        constant.level_params().iter().map(|&param| format!(" {}", self.name(param))).collect()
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
