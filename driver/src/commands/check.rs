//! `elab check` and `elab axioms`: finished declarations, seen by the kernel alone.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use elab_certifier::{Axiom, Certified, Declaration, ExportError, Ledger, Rejection, read_export};
use elab_core::{Diagnostic, Env, OptionValue, Options, Span, option};
use elab_engine::check::axioms::{objections, uses};
use elab_engine::{Built, PerModule, Position, Settings, check};
use elab_kernel::{Arena, Claim, Expr, Limits, Mode, Name, TermBounds, sorry};
use elab_syntax::{Printer, Scope};

use super::build;
use crate::cli::build::{BuildOptions, MessageFormat};
use crate::report::message::{JsonLine, Message};
use crate::report::terminal::{print, tell};

/// Finds an axiom's type by its file and its name.
type TypeOf<'a> = &'a dyn Fn(&str, Name) -> Option<(Mode, Expr<'static>)>;

/// The modules that the kernel has accepted, and where their axioms' types are found.
struct Accepted<'a> {
    ledger: &'a Ledger,
    mode: Mode,
    modules: Vec<(Certified, &'a str)>,
    type_of: TypeOf<'a>,
}

pub fn project(call: &BuildOptions) -> Result<bool> {
    let (_, built) = build::run(call, true)?;
    if !built.succeeded {
        return Ok(false);
    }
    let (began, ledger) = (Instant::now(), Ledger::default());
    let certified = match check::modules(&built, &ledger, call.workers())? {
        Ok(certified) => certified,
        Err(errors) => {
            for (id, error) in errors {
                let module = &built.graph.modules[id];
                report_error(
                    call,
                    &module.label,
                    Position::START.moved_to(&module.text, error.span),
                    error.message,
                );
            }
            return Ok(conclude(call, false));
        }
    };
    let type_of = |file: &str, name| type_in(&built, file, name);
    Ok(Accepted::of(&built, &ledger, certified, &type_of).report(call, began))
}

pub fn export(file: &Path, is_hott: bool, call: &BuildOptions) -> Result<bool> {
    let (began, label) = (Instant::now(), file.display().to_string());
    let bytes = std::fs::read(file).with_context(|| format!("cannot read {label}"))?;
    let text = str::from_utf8(&bytes).map_err(|error| ExportError {
        line: bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count(),
        reason: "the line is not UTF-8".to_owned(),
    });
    let limits = Settings::default().options(&call.options)?.kernel_limits();
    let allowed = Settings::default().allowed_axioms(call.allow_axioms.as_deref())?;
    let mode = if is_hott { Mode::Hott } else { Mode::Standard };
    let mut items = match text.and_then(|text| read_export(text.trim_start_matches('\u{feff}'))) {
        Ok(items) => items,
        Err(ExportError { line, reason }) => {
            report_error(call, &label, Position { line, ..Position::START }, reason);
            return Ok(false);
        }
    };
    for own in items.iter_mut().map(|item| &mut item.conditions.limits) {
        *own = if *own == Limits::DEFAULT { limits } else { own.join(limits) };
    }
    let ledger = Ledger::default();
    let errors: Vec<String> = match check::items(mode, &items, &ledger, call.workers())? {
        Err(rejections) => rejections.iter().map(Rejection::to_string).collect(),
        Ok(certified) => {
            let forbidden = allowed.map(|allowed| objections(&ledger.dependencies(), &certified, &allowed));
            let type_of = |_: &str, name| {
                items.iter().find_map(|item| match &item.declaration {
                    Declaration::Axiom(signature) if signature.name == name => Some((mode, signature.ty)),
                    _ => None,
                })
            };
            let accepted =
                Accepted { ledger: &ledger, mode, modules: vec![(certified, &label)], type_of: &type_of };
            match forbidden.unwrap_or_default() {
                none if none.is_empty() => return Ok(accepted.report(call, began)),
                forbidden => forbidden.into_iter().map(|(_, message)| message).collect(),
            }
        }
    };
    // An export's declarations have no positions.
    errors.into_iter().for_each(|message| report_error(call, &label, Position::START, message));
    Ok(conclude(call, false))
}

pub fn axioms(written: &str, call: &BuildOptions) -> Result<bool> {
    let (_, built) = build::run(call, true)?;
    let certified: Option<PerModule<_>> =
        built.modules.iter().map(|module| module.certified.clone()).collect();
    let Some(certified) = certified.filter(|_| built.succeeded) else { return Ok(false) };
    let type_of = |file: &str, name| type_in(&built, file, name);
    let (accepted, name) = (Accepted::of(&built, &built.ledger, certified, &type_of), Name::parse(written));
    let declares = |claim: &Claim| match claim {
        Claim::Statement(_) | Claim::Rule(_) | Claim::Proof { is_example: true, .. } => false,
        Claim::Sorry => name == Some(sorry().name()),
        _ => claim.subjects().iter().any(|&(own, _)| Some(own) == name),
    };
    let declarers = accepted.modules.iter().filter_map(|(module, label)| {
        Some((module, module.receipts().iter().position(|receipt| declares(receipt.claim()))?, label))
    });
    match declarers.collect::<Vec<_>>()[..] {
        [] => bail!("no module of the build declares '{written}'; give the name with its namespaces"),
        [(module, position, _)] => {
            accepted.list(call, &accepted.describe(built.ledger.dependencies().under(module, position)))
        }
        [(.., first), (.., second), ..] => {
            bail!("both {first} and {second} declare '{written}'; name one of them as the target")
        }
    }
    Ok(true)
}

impl<'a> Accepted<'a> {
    fn of(
        built: &'a Built,
        ledger: &'a Ledger,
        certified: PerModule<Certified>,
        type_of: TypeOf<'a>,
    ) -> Accepted<'a> {
        let labels = built.graph.modules.iter().map(|module| module.label.as_str());
        Accepted {
            ledger,
            mode: Mode::Standard,
            modules: certified.into_iter().zip(labels).collect(),
            type_of,
        }
    }

    /// Lists the axioms that any definition, theorem or type rests on. Examples do not count, as no export has them.
    fn report(&self, call: &BuildOptions, began: Instant) -> bool {
        let (dependencies, mut axioms, mut count) = (self.ledger.dependencies(), Vec::new(), 0);
        for (module, _) in &self.modules {
            let declarations = uses(module).filter(|&(_, is_example)| !is_example);
            for axiom in declarations.flat_map(|(position, _)| dependencies.under(module, position)) {
                if !axioms.contains(&axiom) {
                    axioms.push(axiom);
                }
            }
            let is_axiom = |claim: &Claim| matches!(claim, Claim::Axiom(_));
            count +=
                uses(module).count() + module.receipts().iter().filter(|it| is_axiom(it.claim())).count();
        }
        let (axioms, seconds) = (self.describe(axioms.into_iter()), began.elapsed().as_secs_f64());
        tell(format!(
            "The kernel accepted {count} declarations in {seconds:.2} s. Axioms used: {}.",
            axioms.len()
        ));
        self.list(call, &axioms);
        let is_denied = call.deny_sorry && self.modules.iter().any(|(module, _)| module.uses_sorry());
        if is_denied {
            tell("error: 'sorry' is used, and --deny-sorry is given");
        }
        conclude(call, !is_denied)
    }

    /// By name and module, each axiom's type. Modules that are never imported together may use one name.
    fn describe<'x>(
        &self,
        axioms: impl Iterator<Item = &'x Axiom>,
    ) -> BTreeMap<(String, Option<&'a str>), String> {
        let describe = |axiom: &Axiom| {
            let declarer = self.modules.iter().find(|(module, _)| Some(module) == axiom.module.as_ref());
            let file = declarer.map(|&(_, label)| label);
            let ty = file.map_or(Some((self.mode, sorry().ty())), |file| (self.type_of)(file, axiom.name));
            ((spelling(axiom.name), file), ty.map(|(mode, ty)| plain_text(mode, ty)).unwrap_or_default())
        };
        axioms.map(describe).collect()
    }

    /// Standard output has the bare names, one to a line.
    fn list(&self, call: &BuildOptions, axioms: &BTreeMap<(String, Option<&str>), String>) {
        let mut previous = None;
        for (&(ref name, module), ty) in axioms {
            if call.message_format == MessageFormat::Json {
                print(JsonLine::Axiom { name, ty, module });
                continue;
            }
            if previous.replace(name) != Some(name) {
                print(name);
            }
            tell(format!(
                "  {name} : {ty}  ({})",
                module.map_or("the kernel's".to_owned(), |it| format!("in {it}"))
            ));
        }
    }
}

fn type_in(built: &Built, file: &str, name: Name) -> Option<(Mode, Expr<'static>)> {
    let id = built.graph.modules.position(|module| module.label == file)?;
    let interface = built.modules[id].interface.as_ref()?;
    let (_, slot) = interface.declarations().iter().find(|(own, _)| *own == name)?;
    Some((interface.mode(), slot.declared.get().ok()?.constant.ty()))
}

/// A keyword needs `«»` too.
fn spelling(name: Name) -> String {
    if name == sorry().name() {
        return name.to_string();
    }
    let (env, scope) = (Env::new(Mode::Standard), Scope::default());
    Arena::with(TermBounds::On, |arena| {
        Printer::new(arena, &env, &scope, &Options::default()).full_name(name)
    })
}

/// On one line, and in an empty environment, so that no notation or abbreviation can disguise it.
fn plain_text(mode: Mode, ty: Expr<'static>) -> String {
    let (env, scope, mut options) = (Env::new(mode), Scope::default(), Options::default());
    for limit in [option::PP_WIDTH, option::PP_MAX_DEPTH, option::PP_MAX_STEPS] {
        options.set(limit.name, OptionValue::Number(100_000));
    }
    options.set(option::PP_ALL.name, OptionValue::Bool(true));
    options.set(option::PP_UNIVERSES.name, OptionValue::Bool(false));
    Arena::with(TermBounds::On, |arena| Printer::new(arena, &env, &scope, &options).term(ty))
}

fn conclude(call: &BuildOptions, success: bool) -> bool {
    if call.message_format == MessageFormat::Json {
        print(JsonLine::Checked { success });
    }
    success
}

fn report_error(call: &BuildOptions, file: &str, position: Position, message: String) {
    let error = Diagnostic::error(Span::default(), message);
    let message = Message::new(file, position, &error);
    match call.message_format {
        MessageFormat::Json => print(JsonLine::Diagnostic(message)),
        _ => tell(message),
    }
}
