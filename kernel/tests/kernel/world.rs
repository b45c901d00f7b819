//! An environment that tests fill by writing declarations as text.

use std::collections::HashMap;

use elab_kernel::*;

use crate::notation::term;

pub struct World {
    mode: Mode,
    constants: HashMap<Name, &'static Constant>,
}

/// The debug form of the kernel's error.
pub type Verdict = Result<(), String>;

#[track_caller]
pub fn assert_rejected(verdict: Verdict, reason: &str) {
    let error = verdict.expect_err("the kernel accepted it");
    assert!(error.contains(reason), "expected {reason}, but got {error}");
}

/// Reads `name universe-parameters : type`.
pub fn signature<'a>(arena: &'a Arena<'a>, text: &str) -> Signature<'a> {
    let (head, ty) = text.split_once(" : ").unwrap();
    let mut names = head.split_whitespace().map(Name::new);
    Signature { name: names.next().unwrap(), level_params: names.collect(), ty: term(arena, ty) }
}

impl World {
    /// With `nat`, `bool`, `eq`, and in `Type.{0}` a type `P` with two elements `p` and `q`.
    pub fn new(mode: Mode) -> World {
        let mut world = World { mode, constants: HashMap::new() };
        let equality = if mode == Mode::Standard { "Prop" } else { "Type.{u}" };
        world.family(0, "nat : Type.{1} | zero : nat | succ : nat → nat").unwrap();
        world.family(0, "bool : Type.{1} | no : bool | yes : bool").unwrap();
        let refl = "refl : Π (A : Type.{u}) (a : A), eq.{u} A a a";
        world.family(2, &format!("eq u : Π (A : Type.{{u}}), A → A → {equality} | {refl}")).unwrap();
        world.axioms(&["P : Prop", "p : P", "q : P"]);
        world
    }

    pub fn add(
        &mut self,
        check: impl for<'a> FnOnce(
            &'a Arena<'a>,
            &dyn Environment,
        ) -> Result<Vec<&'static Constant>, Box<KernelError<'a>>>,
    ) -> Verdict {
        let added =
            Arena::with(TermBounds::On, |arena| check(arena, self).map_err(|error| format!("{error:?}")))?;
        self.constants.extend(added.into_iter().map(|constant| (constant.name(), constant)));
        Ok(())
    }

    /// Switches on the built-in rules of `mode`.
    pub fn enable(&mut self, mode: Mode) -> Verdict {
        let enable = if mode == Mode::Hott { enable_hits } else { enable_quotients };
        self.add(|arena, env| Ok(enable(arena, env)?.into_iter().map(|(recursor, _)| recursor).collect()))
    }

    pub fn axiom(&mut self, text: &str) -> Verdict {
        self.add(|arena, env| Ok(vec![check_axiom(arena, env, &signature(arena, text))?.0]))
    }

    #[track_caller]
    pub fn axioms(&mut self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.axiom(text), Ok(()), "{text}");
        }
    }

    /// Reads `signature := value`. A check at once and the check of a proposal must agree.
    pub fn define(&mut self, text: &str) -> Verdict {
        let (head, value) = text.split_once(" := ").unwrap();
        let mut receipts = [None, None];
        let postponed = self.add(|arena, env| {
            let proposal = propose_definition(env, &signature(arena, head), term(arena, value))?;
            receipts[0] = Some(check_proposal(arena, env, proposal)?);
            Ok(Vec::new())
        });
        let verdict = self.add(|arena, env| {
            let (definition, receipt) =
                check_definition(arena, env, &signature(arena, head), term(arena, value))?;
            receipts[1] = Some(receipt);
            Ok(vec![definition])
        });
        assert_eq!((&postponed, &receipts[0]), (&verdict, &receipts[1]), "{text}");
        verdict
    }

    /// Reads `signature | constructor : type | … with signature | …`.
    pub fn family(&mut self, num_params: usize, text: &str) -> Verdict {
        self.add(|arena, env| {
            let mut family = InductiveFamily { level_params: Vec::new(), num_params, types: Vec::new() };
            for member in text.split(" with ") {
                let mut parts = member.split(" | ").map(|part| signature(arena, part));
                let Signature { name, level_params, ty } = parts.next().unwrap();
                family.level_params.extend(level_params);
                family.types.push(InductiveType {
                    name,
                    ty,
                    constructors: parts.map(|it| (it.name, it.ty)).collect(),
                });
            }
            Ok(check_inductive(arena, env, &family)?.0)
        })
    }

    /// Whether two terms, which must be well typed, are definitionally equal.
    #[track_caller]
    pub fn equal(&self, left: &str, right: &str) -> bool {
        Arena::with(TermBounds::On, |arena| {
            let mut checker = TypeChecker::new(arena, self);
            let [left, right] = [left, right].map(|text| term(arena, text));
            checker.check(left).unwrap();
            checker.check(right).unwrap();
            checker.is_def_eq(left, right).unwrap()
        })
    }

    pub fn get(&self, name: &str) -> &'static Constant {
        self.constants[&Name::new(name)]
    }
}

impl Environment for World {
    fn mode(&self) -> Mode {
        self.mode
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.constants.get(&name).copied()
    }

    fn proof(&self, _: Name) -> Option<Proof> {
        None
    }

    fn has_universe(&self, name: Name) -> bool {
        name == Name::new("g_declared")
    }
}
