//! The computation rules of quotients and of the two built-in higher inductive types.
//!
//! A prelude declares their constants as axioms. A rule is switched on only if those have the types
//! below, under which the type could be read as a wrapper with one constructor. So the rule is sound
//! whatever `eq`, `setoid`, `is_trunc` and `eq.pathover` mean, and the path constructors remain axioms.

use crate::error::Result;
use crate::inductive::ill_formed;
use crate::receipt::witnessed;
use crate::{
    Arena, Claim, Constant, ConstantKind, Environment, Expr, KernelError, Level, Mode, Name, Receipt,
    Recursor, RecursorRule, TypeChecker, freeze, name,
};

/// Gives `quot.lift` and `quot.ind` as recursors, to stand in place of the axioms.
pub fn enable_quotients<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
) -> Result<'a, Vec<(&'static Constant, Receipt)>> {
    if env.mode() != Mode::Standard {
        return ill_formed(name!("quot"), "these quotients exist only in the standard mode");
    }
    enable_all(arena, env)
}

/// Gives `trunc.rec` and `quotient.rec` as recursors, to stand in place of the axioms.
pub fn enable_hits<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
) -> Result<'a, Vec<(&'static Constant, Receipt)>> {
    if env.mode() != Mode::Hott {
        return ill_formed(name!("trunc"), "higher inductive types exist only in the HoTT mode");
    }
    enable_all(arena, env)
}

/// Each built-in eliminator of the mode, with the constructor that it computes on.
pub fn builtin_eliminators(mode: Mode) -> [[Name; 2]; 2] {
    match mode {
        Mode::Standard => [[name!("quot.lift"), name!("quot.mk")], [name!("quot.ind"), name!("quot.mk")]],
        Mode::Hott => {
            [[name!("trunc.rec"), name!("trunc.tr")], [name!("quotient.rec"), name!("quotient.class_of")]]
        }
    }
}

/// Gives one of the [`builtin_eliminators`] as a recursor.
pub fn enable_builtin<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    eliminator: Name,
) -> Result<'a, (&'static Constant, Receipt)> {
    witnessed(arena, env, |env| {
        let builtins = Builtins::new(arena, env);
        let recursor = match env.mode() {
            Mode::Standard if eliminator == name!("quot.lift") => builtins.setoid_quotient(false),
            Mode::Standard if eliminator == name!("quot.ind") => builtins.setoid_quotient(true),
            Mode::Hott if eliminator == name!("trunc.rec") => builtins.truncation(),
            Mode::Hott if eliminator == name!("quotient.rec") => builtins.type_quotient(),
            _ => ill_formed(eliminator, "it is not built in"),
        }?;
        Ok((recursor, Claim::Rule(recursor.identity())))
    })
}

/// The axioms whose types [`enable_builtin`] vouches for.
pub fn builtin_constants(eliminator: Name) -> Vec<Name> {
    let former = eliminator.prefix();
    let constructors: &[&str] = match former.last_text() {
        "quot" => &["mk"],
        "trunc" => &["tr"],
        _ => &["class_of", "eq_of_rel"],
    };
    constructors.iter().map(|constructor| former.child(constructor)).chain([former, eliminator]).collect()
}

fn enable_all<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
) -> Result<'a, Vec<(&'static Constant, Receipt)>> {
    builtin_eliminators(env.mode())
        .iter()
        .map(|&[eliminator, _]| enable_builtin(arena, env, eliminator))
        .collect()
}

struct Builtins<'a, 'env> {
    arena: &'a Arena<'a>,
    env: &'env dyn Environment,
    /// What an axiom's first, second and third universe parameters are called in the expected types.
    levels: [Level<'a>; 3],
}

impl<'a, 'env> Builtins<'a, 'env> {
    fn new(arena: &'a Arena<'a>, env: &'env dyn Environment) -> Self {
        Builtins {
            arena,
            env,
            levels: [name!("u"), name!("v"), name!("w")].map(|name| arena.level_param(name)),
        }
    }

    /// `quot.ind` is the dependent eliminator, and `quot.lift` the other.
    fn setoid_quotient(&self, is_dependent: bool) -> Result<'a, &'static Constant> {
        let (arena, [u, v, _]) = (self.arena, self.levels);
        let (carrier, target) = (self.variable(arena.sort(u)), self.variable(arena.sort(v)));
        let setoid = self.variable(self.apply("setoid", &[u], &[carrier]));
        let (a, b) = (self.variable(carrier), self.variable(carrier));
        let quotient = self.apply("quot", &[u], &[carrier, setoid]);
        let major = self.variable(quotient);
        self.expect("quot", 1, &[carrier, setoid], arena.sort(u))?;
        self.expect("quot.mk", 1, &[carrier, setoid, a], quotient)?;

        let axiom = if is_dependent {
            let motive = self.variable(arena.arrow(quotient, arena.prop()));
            let class = self.apply("quot.mk", &[u], &[carrier, setoid, a]);
            let minor = self.variable(arena.pi_over(&[a], arena.app(motive, class)));
            self.expect("quot.ind", 1, &[carrier, setoid, motive, minor, major], arena.app(motive, major))?
        } else {
            let function = self.variable(arena.arrow(carrier, target));
            let related = self.variable(self.apply("setoid.r", &[u], &[carrier, setoid, a, b]));
            let same_image =
                self.apply("eq", &[v], &[target, arena.app(function, a), arena.app(function, b)]);
            let respects = self.variable(arena.pi_over(&[a, b, related], same_image));
            self.expect("quot.lift", 2, &[carrier, target, setoid, function, respects, major], target)?
        };
        Ok(self.recursor(axiom, name!("quot.mk"), [0, 3], is_dependent))
    }

    fn truncation(&self) -> Result<'a, &'static Constant> {
        let (arena, [u, v, _]) = (self.arena, self.levels);
        // Preludes differ in what they call the type of levels, and the rule holds whichever it is.
        let levels = self.env.find(name!("trunc")).and_then(|it| it.ty().as_pi()).map(|pi| pi.domain);
        let levels = levels.filter(|ty| ty.as_const().is_some_and(|(_, universes)| universes.is_empty()));
        let index = self.variable(levels.unwrap_or_else(|| self.apply("trunc_index", &[], &[])));
        let carrier = self.variable(arena.sort(u));
        let truncation = self.apply("trunc", &[u], &[index, carrier]);
        let (a, major) = (self.variable(carrier), self.variable(truncation));
        self.expect("trunc", 1, &[index, carrier], arena.sort(u))?;
        self.expect("trunc.tr", 1, &[index, carrier, a], truncation)?;

        let motive = self.variable(arena.arrow(truncation, arena.sort(v)));
        let claim = arena.app(motive, major);
        let truncated = self.variable(arena.pi_over(&[major], self.apply("is_trunc", &[v], &[index, claim])));
        let point = self.apply("trunc.tr", &[u], &[index, carrier, a]);
        let minor = self.variable(arena.pi_over(&[a], arena.app(motive, point)));
        let axiom = self.expect("trunc.rec", 2, &[index, carrier, motive, truncated, minor, major], claim)?;
        Ok(self.recursor(axiom, name!("trunc.tr"), [1, 4], true))
    }

    fn type_quotient(&self) -> Result<'a, &'static Constant> {
        let (arena, [u, v, w]) = (self.arena, self.levels);
        let (carrier, level) = (self.variable(arena.sort(u)), arena.level_max(u, v));
        let (a, b) = (self.variable(carrier), self.variable(carrier));
        let relation = self.variable(arena.pi_over(&[a, b], arena.sort(v)));
        let related = self.variable(arena.apps(relation, &[a, b]));
        let quotient = self.apply("quotient", &[u, v], &[carrier, relation]);
        let class = |of| self.apply("quotient.class_of", &[u, v], &[carrier, relation, of]);
        let path_arguments = [carrier, relation, a, b, related];
        self.expect("quotient", 2, &[carrier, relation], arena.sort(level))?;
        self.expect("quotient.class_of", 2, &[carrier, relation, a], quotient)?;
        self.expect(
            "quotient.eq_of_rel",
            2,
            &path_arguments,
            self.apply("eq", &[level], &[quotient, class(a), class(b)]),
        )?;

        let (motive, major) = (self.variable(arena.arrow(quotient, arena.sort(w))), self.variable(quotient));
        let on_points = self.variable(arena.pi_over(&[a], arena.app(motive, class(a))));
        let path = self.apply("quotient.eq_of_rel", &[u, v], &path_arguments);
        let ends =
            [quotient, class(a), motive, arena.app(on_points, a), class(b), path, arena.app(on_points, b)];
        let on_paths =
            self.variable(arena.pi_over(&[a, b, related], self.apply("eq.pathover", &[level, w], &ends)));
        let binders = [carrier, relation, motive, on_points, on_paths, major];
        let axiom = self.expect("quotient.rec", 3, &binders, arena.app(motive, major))?;
        Ok(self.recursor(axiom, name!("quotient.class_of"), [0, 3], true))
    }

    fn variable(&self, ty: Expr<'a>) -> Expr<'a> {
        self.arena.explicit_local(name!("x"), ty)
    }

    fn apply(&self, name: &str, levels: &[Level<'a>], arguments: &[Expr<'a>]) -> Expr<'a> {
        self.arena.apps(self.arena.constant(Name::new(name), levels), arguments)
    }

    /// The constant `name`, if it is an axiom of type `Π binders, result`.
    fn expect(
        &self,
        name: &str,
        num_levels: usize,
        binders: &[Expr<'a>],
        result: Expr<'a>,
    ) -> Result<'a, &'static Constant> {
        let name = Name::new(name);
        let axiom = self.env.find(name).ok_or(KernelError::UnknownConstant(name))?;
        if !matches!(axiom.kind(), ConstantKind::Axiom) {
            return ill_formed(name, "it must be an axiom to become built in");
        }
        let mut checker = TypeChecker::new(self.arena, self.env);
        let actual = checker.check(self.arena.constant(name, &self.levels[..num_levels]))?;
        let expected = self.arena.pi_over(binders, result);
        checker.check(expected)?;
        if actual.arity() != binders.len() || !checker.is_def_eq(actual, expected)? {
            return ill_formed(name, "it does not have the type of the built-in constant");
        }
        Ok(axiom)
    }

    /// The eliminator `axiom`, which on `constructor _ _ a` applies its argument at `minor` to `a`.
    /// The type of `a` is its argument at `carrier`, and the major premise comes last.
    fn recursor(
        &self,
        axiom: &Constant,
        constructor: Name,
        [carrier, minor]: [usize; 2],
        is_dependent: bool,
    ) -> &'static Constant {
        let mut binders = self.arena.open_all(axiom.ty(), Expr::as_pi).0;
        let major = binders.len() - 1;
        binders[major] = self.variable(binders[carrier]);
        let rhs = freeze(self.arena.lambda_over(&binders, self.arena.app(binders[minor], binders[major])));
        let recursor = Recursor {
            inductive: constructor.prefix(),
            num_params: 2,
            num_motives: 1,
            num_minors: major - 3,
            num_indices: 0,
            major,
            is_dependent,
            is_k_like: false,
            is_builtin: true,
            num_leading: major,
            rules: vec![RecursorRule { constructor, num_params: 2, num_fields: 1, rhs }],
        };
        Constant::new(&axiom.signature(), ConstantKind::Recursor(recursor))
    }
}
