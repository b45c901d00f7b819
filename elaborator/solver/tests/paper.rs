//! The worked examples of the paper's section 3, and each category of constraint, on the solver alone.

use elab_core::{Attribute, Env, Error, OptionValue, Options};
use elab_kernel::{Arena, Expr, Level, Mode, Name, Signature, TermBounds, check_axiom};
use elab_solver::{Constraint, Cx, Hooks, Solver, SolverConfig, Unfold};

/// Has `T : Type`, `a b zero : T`, `succ uminus : T → T`, `add : T → T → T`, and `sub x y := add x (uminus y)`.
fn with_signature(options: Options, test: impl for<'a> FnOnce(&Cx<'a>)) {
    let hooks = Hooks {
        run_tactic: |_, _, _| Err(Error::new("no tactics")),
        compile_equations: |_, _, _| Err(Error::new("no equations")),
    };
    Arena::with(TermBounds::On, |arena| {
        let cx = &Cx::new(arena, Env::new(Mode::Standard), options, hooks);
        let t = app(cx, "T", &[]);
        let (unary, binary) = (cx.arrow(t, t), cx.arrow(t, cx.arrow(t, t)));
        let sort = cx.sort(cx.level_succ(Level::ZERO));
        let signature = |name, ty| Signature { name: Name::new(name), level_params: Vec::new(), ty };
        for (name, ty) in [
            ("T", sort),
            ("a", t),
            ("b", t),
            ("zero", t),
            ("succ", unary),
            ("uminus", unary),
            ("add", binary),
        ] {
            let (axiom, receipt) = check_axiom(arena, &cx.env, &signature(name, ty)).unwrap();
            cx.add_constants(&[axiom], receipt);
        }
        let (x, y) = (local(cx, "x"), local(cx, "y"));
        let value = cx.lambda_over(&[x, y], app(cx, "add", &[x, app(cx, "uminus", &[y])]));
        cx.add_definition(&signature("sub", binary), value).unwrap();
        test(cx);
    });
}

fn check(test: impl for<'a> FnOnce(&Cx<'a>)) {
    with_signature(Options::default(), test);
}

fn app<'a>(cx: &Cx<'a>, name: &str, args: &[Expr<'a>]) -> Expr<'a> {
    cx.const_app(Name::new(name), &[], args)
}

fn local<'a>(cx: &Cx<'a>, name: &str) -> Expr<'a> {
    cx.explicit_local(Name::new(name), app(cx, "T", &[]))
}

/// `?m : T → … → T`.
fn meta<'a>(cx: &Cx<'a>, arity: usize) -> Expr<'a> {
    let context: Vec<_> = (0..arity).map(|_| local(cx, "x")).collect();
    cx.fresh_meta(&context, Some(app(cx, "T", &[]))).head()
}

fn hint(cx: &Cx<'_>, attribute: &Attribute) {
    cx.apply_attribute(Name::new("sub"), attribute, 0).unwrap();
}

/// The value of `meta` in each solution of the equations, in order.
fn solutions<'a>(cx: &Cx<'a>, meta: Expr<'a>, equations: &[(Expr<'a>, Expr<'a>)]) -> Vec<String> {
    let mut constraints: Vec<Constraint<'a>> = Vec::new();
    if !equations.iter().all(|&(t, s)| cx.simp(Unfold::Semireducible, t, s, &mut constraints)) {
        return Vec::new();
    }
    let mut solver = Solver::new(cx, constraints, SolverConfig::new(&cx.options()));
    std::iter::from_fn(|| solver.next_solution().ok().map(|_| format!("{:?}", cx.instantiate_metas(meta))))
        .collect()
}

#[test]
fn simp_decides_constraints_without_metavariables() {
    check(|cx| {
        let (a, b) = (app(cx, "a", &[]), app(cx, "b", &[]));
        let (folded, unfolded) = (app(cx, "sub", &[a, b]), app(cx, "add", &[a, app(cx, "uminus", &[b])]));
        assert!(cx.is_def_eq(Unfold::Semireducible, folded, unfolded));
        assert!(!cx.simp(Unfold::Semireducible, folded, a, &mut Vec::new()));
        hint(cx, &Attribute::Irreducible);
        assert!(!cx.simp(Unfold::Semireducible, folded, unfolded, &mut Vec::new()));
    });
}

#[test]
fn a_pattern_has_one_solution_and_needs_no_case_split() {
    check(|cx| {
        let (m, x, y) = (meta(cx, 2), local(cx, "x"), local(cx, "y"));
        assert_eq!(
            solutions(cx, m, &[(cx.apps(m, &[x, y]), app(cx, "add", &[y, x]))]),
            ["(λ x : T, (λ y : T, (add #0 #1)))"]
        );
        assert_eq!(cx.counters.case_splits.get(), 0);
    });
}

#[test]
fn an_assignment_is_closed_and_acyclic() {
    check(|cx| {
        let m = meta(cx, 0);
        assert!(solutions(cx, m, &[(m, local(cx, "x"))]).is_empty());
        assert!(solutions(cx, m, &[(m, app(cx, "succ", &[m]))]).is_empty());
    });
}

#[test]
fn a_quasi_pattern_has_a_solution_for_each_repeated_variable() {
    check(|cx| {
        let (m, x) = (meta(cx, 2), local(cx, "x"));
        let found = solutions(cx, m, &[(cx.apps(m, &[x, x]), app(cx, "succ", &[x]))]);
        assert_eq!(found, ["(λ x : T, (λ x : T, (succ #0)))", "(λ x : T, (λ x : T, (succ #1)))"]);
    });
}

#[test]
fn projection_comes_before_imitation() {
    check(|cx| {
        let (m, a) = (meta(cx, 1), app(cx, "a", &[]));
        assert_eq!(solutions(cx, m, &[(cx.app(m, a), a)]), ["(λ x : T, #0)", "(λ x : T, a)"]);
    });
}

#[test]
fn imitation_looks_through_a_reducible_definition() {
    check(|cx| {
        let (m, a, b) = (meta(cx, 1), app(cx, "a", &[]), app(cx, "b", &[]));
        let problem = [(cx.app(m, app(cx, "uminus", &[a])), app(cx, "sub", &[b, a]))];
        let general = "(λ x : T, (add b #0))".to_owned();
        assert!(!solutions(cx, m, &problem).contains(&general));
        hint(cx, &Attribute::Reducible);
        assert!(solutions(cx, m, &problem).contains(&general));
    });
}

#[test]
fn no_solution_by_recursion_is_invented() {
    check(|cx| {
        let (m, zero) = (meta(cx, 1), app(cx, "zero", &[]));
        let cases =
            [(cx.app(m, zero), app(cx, "a", &[])), (cx.app(m, app(cx, "succ", &[zero])), app(cx, "b", &[]))];
        assert!(solutions(cx, m, &cases).is_empty());
    });
}

#[test]
fn a_delta_constraint_tries_the_arguments_and_then_unfolds() {
    check(|cx| {
        let (m, a, b) = (meta(cx, 0), app(cx, "a", &[]), app(cx, "b", &[]));
        assert_eq!(solutions(cx, m, &[(app(cx, "sub", &[m, b]), app(cx, "sub", &[a, b]))]), ["a", "a"]);
        assert_eq!(cx.counters.delta.get(), 1);
    });
}

#[test]
fn flex_flex_constraints_are_handed_back() {
    check(|cx| {
        let (m, n, a) = (meta(cx, 1), meta(cx, 1), app(cx, "a", &[]));
        let left = cx
            .solve(vec![cx.equation(cx.app(m, a), cx.app(n, a))], SolverConfig::new(&cx.options()))
            .unwrap();
        assert_eq!(left.len(), 1);
        assert!(!cx.is_assigned(m) && !cx.is_assigned(n));
    });
}

/// The steps to a solution when the first case split chose wrongly, and `unrelated` others came before that showed.
fn steps_to_recover(unrelated: usize, nonchronological: bool) -> u64 {
    let (mut options, mut steps) = (Options::default(), 0);
    options.set("unifier.nonchronological", OptionValue::Bool(nonchronological));
    with_signature(options, |cx| {
        let (wrong, late, a, b) = (meta(cx, 1), meta(cx, 1), app(cx, "a", &[]), app(cx, "b", &[]));
        let mut constraints = vec![cx.equation(cx.app(wrong, a), a)];
        constraints.extend((0..unrelated).map(|_| cx.equation(cx.app(meta(cx, 1), a), a)));
        // Solvable only if `?wrong` ignores its argument, since `?late b` cannot mention `x`.
        constraints.push(cx.equation(cx.app(late, b), app(cx, "succ", &[cx.app(wrong, local(cx, "x"))])));
        cx.solve(constraints, SolverConfig::new(&cx.options())).unwrap();
        assert_eq!(format!("{:?}", cx.instantiate_metas(wrong)), "(λ x : T, a)");
        steps = cx.counters.solver_steps.get();
    });
    steps
}

#[test]
fn backjumping_skips_unrelated_case_splits() {
    let [few, many] = [4, 8].map(|unrelated| steps_to_recover(unrelated, true));
    let [few_in_order, many_in_order] = [4, 8].map(|unrelated| steps_to_recover(unrelated, false));
    println!(
        "steps for 4 and 8 unrelated splits: {few} and {many} with backjumping, {few_in_order} and {many_in_order} without"
    );
    assert!(many < 2 * few);
    assert!(many_in_order > 10 * few_in_order);
}
