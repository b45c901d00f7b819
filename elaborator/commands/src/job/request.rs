//! Jobs as data. A job depends on nothing but its request, the options and what it reads, so it can be reused.

use elab_core::profile::Phase;
use elab_core::{Attribute, Declared, Env, Options, Output, Pre, Result};
use elab_inductive::{
    PreFamily, PreStructure, Surroundings, declare_family, declare_structure, derive_members,
};
use elab_kernel::{BinderInfo, Expr, Local, Name, Signature, freeze};
use elab_solver::{Cx, TopLevel};
use serde::{Serialize, Serializer};

use crate::job::elaborate::{Body, Declaration, StatementKind, add_definition};
use crate::job::migration::Migration;

/// Stands between a module and its jobs, and may know their outputs from an earlier run.
pub trait Memory: Send + Sync {
    /// `None` if the job cannot be remembered.
    fn key(&self, input: &JobInput<'_>) -> Option<JobKey>;
    /// What the job would make in `env`, if that is known.
    fn recall(&self, key: JobKey, input: &JobInput<'_>, env: &Env) -> Option<Output>;
    /// Takes note of what a job made in `env`, and takes its reads.
    fn record(&self, key: JobKey, env: &Env, output: &mut Output);
}

/// A digest of a [`JobInput`].
pub type JobKey = [u8; 32];

/// All that a job is given, beside the environment. Its serialized form holds no positions.
#[derive(Serialize)]
pub struct JobInput<'r> {
    pub(crate) request: &'r Request<'r>,
    pub(crate) options: &'r Options,
}

#[derive(Serialize)]
pub(crate) enum Request<'r> {
    Statement(&'r Declaration, StatementKind),
    Proof(
        #[serde(serialize_with = "without_type")] &'r Declaration,
        #[serde(serialize_with = "by_fingerprint")] &'static Declared,
        &'r Body,
    ),
    Example(&'r Declaration, &'r Body),
    Definition {
        declaration: &'r Declaration,
        body: &'r Body,
        are_theorems: bool,
    },
    /// What `export` declares.
    Synonym {
        name: Name,
        original: Name,
    },
    Attribute {
        name: Name,
        attribute: &'r Attribute,
        priority: u32,
    },
    Variable {
        name: Name,
        ty: &'r Pre,
        info: BinderInfo,
        #[serde(serialize_with = "elab_kernel::serialize_together")]
        context: &'r [Expr<'static>],
        levels: &'r [Name],
    },
    Migration(&'r Migration),
    Family(Surroundings<'r, 'static>, &'r PreFamily),
    Structure(Surroundings<'r, 'static>, &'r PreStructure),
    /// Those at this position among the members that a structure has announced.
    Members(Name, usize),
}

impl JobInput<'_> {
    /// Whether the job declares a theorem that another job proves.
    pub fn only_states(&self) -> bool {
        matches!(self.request, Request::Statement(_, StatementKind::Theorem))
    }

    /// The theorem that another job has stated, and that this one must prove.
    pub fn theorem(&self) -> Option<&'static Declared> {
        if let Request::Proof(_, theorem, _) = self.request { Some(theorem) } else { None }
    }
}

impl Request<'_> {
    /// The declaration that a profile charges for the job. An example's has no name. `None` means the module.
    pub fn subject(&self) -> Option<Name> {
        match *self {
            Request::Statement(declaration, _)
            | Request::Proof(declaration, ..)
            | Request::Definition { declaration, .. } => Some(declaration.name),
            Request::Example(..) => Some(Name::ANONYMOUS),
            Request::Family(_, family) => family.types.first().map(|it| it.binder.name),
            Request::Structure(_, structure) => Some(structure.name),
            Request::Members(structure, _) => Some(structure),
            Request::Synonym { .. }
            | Request::Attribute { .. }
            | Request::Variable { .. }
            | Request::Migration(_) => None,
        }
    }

    pub fn run<'a>(&self, cx: &Cx<'a>, output: &mut Output) -> Result<'a, ()> {
        let derives = matches!(
            self,
            Request::Attribute { .. } | Request::Family(..) | Request::Structure(..) | Request::Members(..)
        );
        let _phase = if derives { Phase::Deriving } else { Phase::Finishing }.enter();
        // A migration leaves out what the kernel rejects, so it needs the answer at once.
        cx.postpones_checks.set(derives || matches!(self, Request::Definition { .. }));
        match *self {
            Request::Statement(declaration, kind) => declaration.state(cx, output, kind).map(drop),
            Request::Proof(declaration, theorem, body) => declaration.prove(cx, output, theorem, body),
            Request::Example(declaration, body) => declaration.exemplify(cx, output, body),
            Request::Definition { declaration, body, are_theorems } => {
                declaration.define(cx, output, body, are_theorems)
            }
            Request::Synonym { name, original } => {
                let signature = Signature { name, ..cx.get(original)?.signature() };
                let value = cx.constant(original, &cx.level_params(&signature.level_params));
                add_definition(cx, output, &signature, value, None, None).map(drop)
            }
            Request::Attribute { name, attribute, priority } => {
                elab_tactics::apply_attribute(cx, name, attribute, priority)
            }
            Request::Variable { name, ty, info, context, levels } => {
                let request = TopLevel { context, taken_level_names: levels, ..TopLevel::default() };
                let ty = cx.elaborate_type(request, ty)?;
                let local = cx.local(Local { id: context.len() as u32, name, ty: ty.term, info });
                output.variable = Some((freeze(local), ty.new_level_params));
                Ok(())
            }
            Request::Migration(migration) => migration.run(cx, output),
            Request::Family(around, family) => declare_family(cx, around, family),
            Request::Structure(around, structure) => declare_structure(cx, around, structure),
            Request::Members(structure, position) => derive_members(cx, structure, position),
        }
    }
}

/// A proof is given the elaborated statement, and never sees the written one.
fn without_type<S: Serializer>(
    declaration: &Declaration,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    let Declaration { name, id, span: _, context, level_params, taken_levels, ty: _, lacks_value } =
        declaration;
    #[derive(Serialize)]
    struct Context<'c>(#[serde(serialize_with = "elab_kernel::serialize_together")] &'c [Expr<'static>]);

    (name, id, Context(context), level_params, taken_levels, lacks_value).serialize(serializer)
}

fn by_fingerprint<S: Serializer>(theorem: &Declared, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    theorem.constant.fingerprint().serialize(serializer)
}
