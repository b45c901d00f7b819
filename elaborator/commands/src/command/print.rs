//! The forms of `print`.

use elab_core::{
    Attribute, DEFAULT_PRIORITY, Env, Error, OptionValue, Reducibility, Result, Table, option, payload,
};
use elab_kernel::{Constant, ConstantKind, Environment, Expr, Name};
use elab_solver::Cx;
use elab_syntax::{Lexeme, Parse, Printer, preterm_text};
use rustc_hash::FxHashSet;

use crate::command::open::METACLASSES;
use crate::command::query::listing;
use crate::session::Session;

/// The tables that have a row under the name of each constant with the attribute.
const MARKS: [(&str, Table); 15] = [
    ("[class]", Table::Class),
    ("[multiple_instances]", Table::MultipleInstances),
    ("[coercion]", Table::Coercion),
    ("[unfold]", Table::Unfold),
    ("[unfold_full]", Table::UnfoldFull),
    ("[constructor]", Table::Constructor),
    ("[simp]", Table::Simp),
    ("[congr]", Table::Congr),
    ("[defeq]", Table::Defeq),
    ("[light]", Table::Light),
    ("[forward]", Table::Forward),
    ("[no_pattern]", Table::NoPattern),
    ("[intro]", Table::Intro),
    ("[intro!]", Table::IntroEager),
    ("[elim]", Table::Elim),
];

impl Session<'_> {
    pub fn print(&mut self) -> Parse<()> {
        if let Some(text) = self.parser.eat_string() {
            return self.inform(text);
        }
        let word =
            self.parser.identifier().filter(|id| id.is_atomic()).map_or(self.parser.token(), Name::last_text);
        let form: fn(&mut Self) -> Parse<()> = match word {
            "raw" => |this| {
                this.parser.scoped(|parser| parser.term()).and_then(|term| this.inform(preterm_text(&term)))
            },
            "options" => Self::print_options,
            "trust" => |this| this.inform("every declaration is checked by the kernel".to_owned()),
            "metaclasses" => |this| this.inform(METACLASSES.replace(' ', "\n")),
            "aliases" => Self::print_aliases,
            "notation" => Self::print_notation,
            "definition" | "theorem" | "inductive" => return self.print_of_kind(word),
            "fields" => Self::print_fields,
            "prefix" => Self::print_prefix,
            "axioms" => Self::print_axioms,
            "classes" => |this| this.print_types(members(&this.parser.env, Table::Class)),
            "instances" => Self::print_instances,
            "coercions" => Self::print_coercions,
            "[recursor" => Self::print_recursor,
            _ if word.starts_with('[') && word != "[" || word.ends_with("reducible") => {
                return self.print_marked(word);
            }
            _ => return self.print_meaning(),
        };
        self.parser.advance();
        form(self)
    }

    fn print_options(&mut self) -> Parse<()> {
        let lines = self.parser.options.iter().map(|(name, value)| match value {
            OptionValue::Bool(value) => format!("{name} := {value}"),
            OptionValue::Number(value) => format!("{name} := {value}"),
            OptionValue::Text(value) => format!("{name} := {value:?}"),
        });
        self.inform(listing(lines.collect()))
    }

    fn print_aliases(&mut self) -> Parse<()> {
        let aliases = self.parser.scope.all_aliases(&self.parser.env);
        self.inform(listing(
            aliases.iter().map(|(alias, constants)| format!("{alias} → {constants:?}")).collect(),
        ))
    }

    fn print_notation(&mut self) -> Parse<()> {
        let lines = self.parser.notation_listing();
        self.inform(listing(lines))
    }

    /// `print name` or `print symbol`.
    fn print_meaning(&mut self) -> Parse<()> {
        self.parser.refuse_former_attribute()?;
        let Some((id, span)) = self.parser.eat_identifier() else {
            let is_symbol =
                matches!(self.parser.lexeme(), Lexeme::Token(_)) && !self.parser.at_end_of_command();
            return if is_symbol {
                self.print_notation()
            } else {
                Err(self.parser.expected("something to print"))
            };
        };
        if let Some(variable) =
            self.section.variables.iter().find(|variable| variable.local.local().name == id)
        {
            let (ty, kind) =
                (variable.local.local().ty, if variable.is_parameter { "parameter" } else { "variable" });
            return self.answer(move |_, printer| Ok(printer.headed(format!("{kind} {id} :"), ty)));
        }
        match (self.parser.resolve_constants(id, span), option::kind(&id.to_string()).ok()) {
            (Err(_), Some(kind)) => self.inform(format!("option {id} ({kind:?})")),
            (constants, _) => self.print_declarations(constants?, ""),
        }
    }

    fn print_of_kind(&mut self, kind: &'static str) -> Parse<()> {
        self.parser.advance();
        let (id, span) = self.parser.expect_identifier()?;
        self.print_declarations(self.parser.resolve_constants(id, span)?, kind)
    }

    fn print_declarations(&mut self, names: Vec<Name>, kind: &'static str) -> Parse<()> {
        self.answer(move |cx, printer| {
            let describe = |name: Name| match (kind, cx.get(name)?) {
                ("inductive", constant) if constant.as_inductive().is_none() => {
                    Err(Error::new(format!("'{name}' is not an inductive type")))
                }
                ("definition" | "theorem", constant) if value_of(cx, constant).is_none() => {
                    Err(Error::new(if constant.is_theorem() {
                        format!("the proof of '{name}' is hidden in its own file until 'reveal {name}'")
                    } else {
                        format!("'{name}' is not a definition or a theorem")
                    }))
                }
                (_, constant) => declaration_text(cx, printer, constant),
            };
            Ok(names.into_iter().map(describe).collect::<Result<Vec<_>>>()?.join("\n\n"))
        })
    }

    fn print_fields(&mut self) -> Parse<()> {
        let (structure, span) = self.parser.expect_constant()?;
        let env = &self.parser.env;
        if env.rows(Table::Structure, structure).is_empty() {
            return Err(Error::new(format!("'{structure}' is not a structure")).at(span));
        }
        self.print_types(fields_of(env, structure))
    }

    fn print_prefix(&mut self) -> Parse<()> {
        let (prefix, _) = self.parser.expect_identifier()?;
        let mut names: Vec<Name> = self.parser.env.names().filter(|name| name.starts_with(prefix)).collect();
        names.sort();
        self.print_types(names)
    }

    /// Every axiom in the environment, or those that one declaration rests on.
    fn print_axioms(&mut self) -> Parse<()> {
        let mut pending: Vec<Name> = self.parser.env.names().collect();
        let follows_uses = self.parser.identifier().is_some();
        if follows_uses {
            pending = vec![self.parser.expect_constant()?.0];
        }
        let env = self.parser.env.clone();
        self.answer(move |_, printer| {
            let (mut seen, mut axioms) = (pending.iter().copied().collect::<FxHashSet<Name>>(), Vec::new());
            while let Some(name) = pending.pop() {
                let Some(constant) = env.constant(name) else { continue };
                axioms.extend(matches!(constant.kind(), ConstantKind::Axiom).then_some(name));
                if follows_uses {
                    let proof = env.proof(name).map(|proof| proof.term());
                    pending.extend(
                        constant
                            .as_inductive()
                            .iter()
                            .flat_map(|i| &i.constructors)
                            .filter(|&&c| seen.insert(c)),
                    );
                    for term in [constant.ty()].into_iter().chain(constant.value()).chain(proof) {
                        term.for_each(|e, _| {
                            pending
                                .extend(e.as_const().map(|(used, _)| used).filter(|&used| seen.insert(used)));
                            true
                        });
                    }
                }
            }
            axioms.sort();
            Ok(types_text(&env, printer, &axioms))
        })
    }

    fn print_instances(&mut self) -> Parse<()> {
        let (class, _) = self.parser.expect_constant()?;
        let rows = [Table::Instance, Table::DerivedInstance].map(|table| self.parser.env.rows(table, class));
        self.print_types(rows.concat().iter().map(|row| row.name).collect())
    }

    fn print_coercions(&mut self) -> Parse<()> {
        let mut coercions = members(&self.parser.env, Table::Coercion);
        if self.parser.identifier().is_some() {
            let (class, _) = self.parser.expect_constant()?;
            let edges = self.parser.env.rows(Table::CoercionEdge, class);
            coercions.retain(|&name| edges.iter().any(|edge| edge.name == name));
        }
        self.print_types(coercions)
    }

    fn print_recursor(&mut self) -> Parse<()> {
        self.parser.expect("]")?;
        let (name, _) = self.parser.expect_constant()?;
        self.answer(move |cx, printer| {
            let is_generated = cx.get(name)?.as_recursor().is_some() || cx.env.has(Table::AuxRecursor, name);
            if !is_generated && !cx.env.has(Table::UserRecursor, name) {
                elab_tactics::apply_attribute(cx, name, &Attribute::Recursor(None), DEFAULT_PRIORITY)?;
            }
            Ok(printer.headed(format!("recursor {name} :"), cx.get(name)?.ty()))
        })
    }

    /// `print [attribute]`, perhaps with the namespace to look in.
    fn print_marked(&mut self, word: &str) -> Parse<()> {
        let attribute = format!("[{}]", word.trim_matches(['[', ']']));
        let others = [("[unify]", Table::UnificationHint), ("[instance]", Table::Instance)];
        let table = MARKS.iter().chain(&others).find(|(mark, _)| *mark == attribute).map(|(_, table)| *table);
        let statuses = [
            ("[reducible]", Reducibility::Reducible),
            ("[quasireducible]", Reducibility::Quasireducible),
            ("[semireducible]", Reducibility::Semireducible),
            ("[irreducible]", Reducibility::Irreducible),
        ];
        let status = statuses.into_iter().find(|(mark, _)| *mark == attribute).map(|(_, status)| status);
        let table = table
            .or(status.map(|_| Table::Reducibility))
            .ok_or_else(|| self.parser.expected("something to print"))?;
        self.parser.advance();
        if word.starts_with('[') && !word.ends_with(']') {
            self.parser.expect("]")?;
        }
        let mut env = self.parser.env.clone();
        if self.parser.identifier().is_some() {
            let (namespace, _) = self.expect_namespace()?;
            env = Env::new(env.mode());
            env.add_facts(self.namespaces[&namespace].iter().cloned());
        }
        let mut names = members(&env, table);
        if let Some(status) = status {
            names.retain(|&name| Reducibility::of(env.rows(table, name)[0]) == status);
        }
        self.print_types(names)
    }

    fn print_types(&mut self, names: Vec<Name>) -> Parse<()> {
        self.answer(move |cx, printer| Ok(types_text(&cx.env.snapshot(), printer, &names)))
    }
}

/// The names of a table's rows, sorted.
fn members(env: &Env, table: Table) -> Vec<Name> {
    let mut names: Vec<Name> =
        env.keys(table).into_iter().flat_map(|key| env.rows(table, key)).map(|row| row.name).collect();
    names.sort();
    names.dedup();
    names
}

/// In the order of their declaration.
fn fields_of(env: &Env, structure: Name) -> Vec<Name> {
    let index =
        |field: Name| Some(env.rows(Table::Projection, field).first()?.get::<payload::Projection>()?.index);
    let mut fields = members(env, Table::Projection);
    fields.retain(|field| field.prefix() == structure);
    fields.sort_by_key(|&field| index(field));
    fields
}

fn types_text(env: &Env, printer: &mut Printer<'_, '_>, names: &[Name]) -> String {
    let constants = names.iter().filter_map(|&name| env.constant(name));
    listing(constants.map(|c| printer.headed(format!("{} :", printer.full_name(c.name())), c.ty())).collect())
}

fn value_of(cx: &Cx<'_>, constant: &Constant) -> Option<Expr<'static>> {
    constant.value().or_else(|| cx.env.proof(constant.name()).map(|proof| proof.term()))
}

fn declaration_text<'a>(
    cx: &Cx<'a>,
    printer: &mut Printer<'_, 'a>,
    constant: &Constant,
) -> Result<'a, String> {
    let name = constant.name();
    let keyword = match constant.kind() {
        ConstantKind::Axiom => "constant",
        ConstantKind::Theorem => "theorem",
        ConstantKind::Definition { .. } if cx.env.has(Table::Abbreviation, name) => "abbreviation",
        ConstantKind::Definition { .. } => "definition",
        ConstantKind::Inductive(_) if cx.env.has(Table::Structure, name) => "structure",
        ConstantKind::Inductive(_) => "inductive",
        ConstantKind::Constructor(_) => "constructor",
        ConstantKind::Recursor(_) => "eliminator",
    };
    let is_noncomputable =
        constant.is_definition() && cx.env.declared(name).is_some_and(|d| d.is_noncomputable);
    let class = constant.ty().conclusion().head_name();
    let is_instance =
        class.is_some_and(|class| cx.env.rows(Table::Instance, class).iter().any(|row| row.name == name));
    let full_name = printer.full_name(name);
    let words = [
        ("noncomputable", is_noncomputable),
        ("private", cx.env.has(Table::Private, name)),
        ("protected", cx.env.has(Table::Protected, name)),
        (keyword, true),
        (&full_name, true),
        ("[reducible]", cx.reducibility(name) == Reducibility::Reducible),
        ("[quasireducible]", cx.reducibility(name) == Reducibility::Quasireducible),
        ("[irreducible]", cx.reducibility(name) == Reducibility::Irreducible),
        ("[instance]", is_instance),
    ];
    let marks = MARKS
        .iter()
        .map(|&(mark, table)| (mark, cx.env.rows(table, name).iter().any(|row| row.name == name)));
    let words: Vec<&str> =
        words.into_iter().chain(marks).filter_map(|(word, holds)| holds.then_some(word)).collect();
    let mut text = printer.statement(format!("{} :", words.join(" ")), constant.ty());
    if let Some(value) = value_of(cx, constant) {
        text = format!("{text} :=\n{}", printer.value(value));
    }
    if let Some(inductive) = constant.as_inductive() {
        let env = cx.env.snapshot();
        let (heading, parts) = match keyword {
            "structure" => ("fields", fields_of(&env, name)),
            _ => ("constructors", inductive.constructors.to_vec()),
        };
        text = format!("{text}\n{heading}:\n{}", types_text(&env, printer, &parts));
    }
    Ok(text)
}
