//! Parses `migrate (params) from namespace with arguments`, and its `replacing`, `hiding` and `renaming`.

use elab_core::{Change, Error, Pre, lambda_over};
use elab_kernel::Name;
use elab_syntax::{Parse, Parser, Reach};

use crate::job::migration::Migration;
use crate::job::request::Request;
use crate::session::Session;
use crate::session::survey::Survey;

#[derive(Default)]
struct Clauses {
    replacements: Vec<(Name, Pre)>,
    hidden: Vec<Name>,
    renamed: Vec<(Name, Name)>,
}

impl Session<'_> {
    /// The keyword has been consumed.
    pub fn migrate(&mut self) -> Parse<()> {
        self.parser.require_before(Change::NoMigrate, "the command 'migrate'", self.command)?;
        let params = self.parser.scoped(Parser::optional_binders)?;
        self.parser.expect("from")?;
        let (source, _) = self.expect_namespace()?;
        self.parser.expect("with")?;
        let (arguments, Clauses { replacements, hidden, renamed }) = self.parser.scoped(|parser| {
            params.iter().for_each(|param| parser.bind(param));
            Parse::Ok((parser.comma_separated(Parser::term)?, clauses(parser, source)?))
        })?;
        self.parser.expect_end_of_command()?;

        let here = self.namespace();
        let new_name = |short: Name, full: Name| match renamed.iter().find(|(old, _)| *old == full) {
            Some(&(_, new)) if new.starts_with(here) => new,
            Some(&(_, new)) => here.join(new),
            None => here.join(short),
        };
        let members = self
            .parser
            .scope
            .members_of(&self.parser.env, source)
            .into_iter()
            .filter(|(_, it)| !hidden.contains(it));
        let members = members.map(|(short, full)| (full, new_name(short, full))).collect();
        let terms = arguments.iter().chain(replacements.iter().map(|(_, term)| term));
        let survey = Survey::of(terms.chain(params.iter().map(|param| &param.ty)));
        let context = self.used_variables(&survey);
        let migration = Migration {
            members,
            level_params: self.used_levels(&survey, &context),
            taken_levels: self.parser.levels.clone(),
            namespaces: self.parser.scope.namespaces.to_vec(),
            replacements: replacements
                .into_iter()
                .map(|(old, new)| (old, lambda_over(&params, new)))
                .collect(),
            context,
            params,
            arguments,
        };
        let output = self.perform(&Request::Migration(&migration), here, Reach::Exported)?;
        for name in output.declarations.iter().map(|(declared, _)| declared.constant.name()) {
            self.add_namespace(name.prefix());
        }
        Ok(())
    }
}

fn clauses(parser: &mut Parser<'_>, source: Name) -> Parse<Clauses> {
    let member = |parser: &mut Parser<'_>| {
        let (id, span) = parser.expect_identifier()?;
        let found = [source.join(id), id].into_iter().find(|&name| parser.env.contains(name));
        found.ok_or_else(|| Error::new(format!("unknown declaration '{}'", source.join(id))).at(span))
    };
    let before_arrow =
        |parser: &mut Parser<'_>| member(parser).and_then(|it| parser.expect("->").map(|_| it));
    let mut clauses = Clauses::default();
    loop {
        if parser.eat("replacing") {
            clauses.replacements.extend(parser.comma_separated(|it| Ok((before_arrow(it)?, it.term()?)))?);
        } else if parser.eat("hiding") {
            clauses.hidden.extend(parser.comma_separated(member)?);
        } else if parser.eat("renaming") {
            clauses.renamed.push((before_arrow(parser)?, parser.expect_identifier()?.0));
            parser.eat(",");
        } else {
            return Ok(clauses);
        }
    }
}
