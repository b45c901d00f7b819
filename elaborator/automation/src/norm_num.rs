//! `norm_num`: computes with binary numerals and their fractions, by the lemmas in the library's
//! namespace of that name.
//!
//! A normal form is `0`, a numeral, its negation, or one of those over a numeral, in lowest terms.

use elab_core::{Error, Result, known};
use elab_kernel::{Environment, Expr, Name};
use elab_solver::{Cx, Goal};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use crate::logic::{Fact, as_equation};
use crate::matching::{Lemma, Match};
use crate::prover::Prover;
use crate::simp::Rewritten;

/// Longer numerals would make the recursion, and the proofs, too deep.
const MAX_BITS: u64 = 512;

/// A proof of `goal`, an equation between numeric expressions.
pub fn norm_num<'a>(cx: &Cx<'a>, goal: Goal<'a>) -> Result<'a, Expr<'a>> {
    let mut prover = Prover::new(cx, &goal.hypotheses());
    let [carrier, lhs, rhs] = prover
        .canonical(goal.ty)
        .match_app(*known::EQ)
        .ok_or_else(|| Error::new("'norm_num' proves only equations"))?;
    if cx.get(helper("one_add_one")).is_err() {
        return Err(Error::new(
            "'norm_num' is not supported without the lemmas of Lean 2's own algebra.group",
        ));
    }
    let mut calculator = Calculator { prover, carrier };
    let [left, right] = [lhs, rhs].map(|side| {
        calculator.evaluate(side).ok_or_else(|| Error::new("'norm_num' cannot compute ").quote(side))
    });
    let (left, right) = (left?, right?);
    let [left_form, right_form] = [left, right].map(normal_form);
    if left_form != right_form {
        return Err(Error::new("'norm_num' finds that one side is ")
            .quote(left_form)
            .words(" and the other ")
            .quote(right_form));
    }
    let prover = calculator.prover;
    let back = prover.rule_about(*known::EQ_SYMM, &[rhs, right_form, right.proof]);
    Ok(prover.rule_about(*known::EQ_TRANS, &[lhs, left_form, rhs, left.proof, back]))
}

struct Calculator<'c, 'a> {
    prover: Prover<'c, 'a>,
    carrier: Expr<'a>,
}

/// An application of an arithmetic operation, without its type and instances.
fn view(e: Expr<'_>) -> Option<(&'static str, Vec<Expr<'_>>)> {
    let name = e.head_name().filter(|&name| name.is_atomic() || name == *known::NORM_NUM_ADD1)?;
    let hidden = if matches!(name.last_text(), "bit1" | "add1") { 3 } else { 2 };
    Some((name.last_text(), e.args().get(hidden..)?.to_vec()))
}

fn value(e: Expr<'_>) -> Option<BigRational> {
    let (operation, operands) = view(e)?;
    let operands: Vec<BigRational> = operands.into_iter().map(value).collect::<Option<_>>()?;
    let integer = |n: i32| BigRational::from(BigInt::from(n));
    let result = match (operation, &operands[..]) {
        ("zero", []) => integer(0),
        ("one", []) => integer(1),
        ("bit0", [a]) => a + a,
        ("bit1", [a]) => a + a + integer(1),
        ("add1", [a]) => a + integer(1),
        ("neg", [a]) => -a,
        ("add", [a, b]) => a + b,
        ("sub", [a, b]) => a - b,
        ("mul", [a, b]) => a * b,
        ("div", [a, b]) if *b != integer(0) => a / b,
        _ => return None,
    };
    (result.numer().bits().max(result.denom().bits()) <= MAX_BITS).then_some(result)
}

fn normal_form(equation: Fact<'_>) -> Expr<'_> {
    as_equation(equation.ty).map_or(equation.ty, |[_, rhs]| rhs)
}

impl<'a> Calculator<'_, 'a> {
    /// `e = n`, for the normal form `n` of its value.
    fn evaluate(&mut self, e: Expr<'a>) -> Option<Fact<'a>> {
        let form = self.number(&value(e)?)?;
        let (head, mut args) = e.spine();
        let mut result = Rewritten::unchanged(e);
        let parameters = self.prover.parameters(head, &args);
        for position in (args.len() - view(e)?.1.len()..args.len()).filter(|_| e != form) {
            let (from, operand) = (args[position], self.evaluate(args[position])?);
            if normal_form(operand) != from {
                let operand = Rewritten { from, to: normal_form(operand), proof: Some(operand.proof) };
                let step = self.prover.replace_argument(head, &mut args, &parameters, position, operand);
                result = self.prover.chain(*known::EQ, result, step)?;
            }
        }
        if result.to != form {
            let proof = Some(self.operate(result.to, form)?);
            result = self.prover.chain(*known::EQ, result, Rewritten { from: result.to, to: form, proof })?;
        }
        Some(Fact { ty: self.prover.equation(e, form), proof: self.prover.proof_of(*known::EQ, result)? })
    }

    /// Proves `e = form` for one operation on normal forms.
    fn operate(&mut self, e: Expr<'a>, form: Expr<'a>) -> Option<Expr<'a>> {
        let (operation, operands) = view(e)?;
        let (a, b) = (*operands.first()?, *operands.last()?);
        let ((left, x), (right, y), (result, z)) = (view(a)?, view(b)?, view(form)?);
        let mut divisors = Vec::new();
        let (lemma, terms) = match (operation, left, right) {
            ("bit0" | "bit1", ..) => {
                let double = self.term("add", &[a, a])?;
                let one = self.term("one", &[])?;
                let unfolded = if operation == "bit0" { double } else { self.term("add", &[double, one])? };
                return Some(self.evaluate(unfolded)?.proof);
            }
            ("neg", ..) => {
                let sum = self.term("add", &[a, form])?;
                let premises = [self.evaluate(sum)?];
                return Some(
                    self.by(
                        self.prover.known(*known::NEG_EQ_OF_ADD_EQ_ZERO),
                        self.prover.equation(e, form),
                        &premises,
                    )?
                    .proof,
                );
            }
            ("sub", ..) => {
                let negated = self.term("neg", &[b])?;
                ("subst_into_subtr", vec![self.term("add", &[a, negated])?])
            }
            ("add1", "zero", _) => ("add1_zero", vec![]),
            ("add1", "one", _) => ("add1_one", vec![]),
            ("add1", "bit0", _) => ("add1_bit0", vec![]),
            ("add1", "bit1", _) => ("add1_bit1_helper", vec![self.term("add1", &x)?]),

            ("add", _, "zero") => ("bin_add_zero", vec![]),
            ("add", "zero", _) => ("bin_zero_add", vec![]),
            ("add", "div", _) => {
                divisors.push(x[1]);
                let scaled = self.term("mul", &[b, x[1]])?;
                ("div_add_helper", vec![self.term("add", &[x[0], scaled])?, self.term("mul", &[form, x[1]])?])
            }
            ("add", _, "div") => {
                divisors.push(y[1]);
                let scaled = self.term("mul", &[y[1], a])?;
                ("add_div_helper", vec![self.term("add", &[scaled, y[0]])?, self.term("mul", &[y[1], form])?])
            }
            ("add", "neg", "neg") => ("neg_add_neg_helper", vec![self.term("add", &[x[0], y[0]])?]),
            ("add", "neg", _) if result == "neg" => {
                ("neg_add_pos_helper1", vec![self.term("add", &[b, z[0]])?])
            }
            ("add", "neg", _) => ("neg_add_pos_helper2", vec![self.term("add", &[x[0], form])?]),
            ("add", _, "neg") => ("pos_add_neg_helper", vec![self.term("add", &[b, a])?]),
            ("add", "one", "one") => ("one_add_one", vec![]),
            ("add", "one", "bit0") => ("one_add_bit0", vec![]),
            ("add", "one", "bit1") => ("one_add_bit1_helper", vec![self.term("add1", &[b])?]),
            ("add", "bit0", "one") => ("bit0_add_one", vec![]),
            ("add", "bit1", "one") => ("bit1_add_one_helper", vec![self.term("add1", &[a])?]),
            ("add", "bit0", "bit0") => ("bit0_add_bit0_helper", vec![self.term("add", &[x[0], y[0]])?]),
            ("add", "bit0", "bit1") => ("bit0_add_bit1_helper", vec![self.term("add", &[x[0], y[0]])?]),
            ("add", "bit1", "bit0") => ("bit1_add_bit0_helper", vec![self.term("add", &[x[0], y[0]])?]),
            ("add", "bit1", "bit1") => {
                let sum = self.term("add", &[x[0], y[0]])?;
                let total = self.number(&value(sum)?)?;
                ("bit1_add_bit1_helper", vec![sum, self.term("add1", &[total])?])
            }

            ("mul", _, "zero") => ("mul_zero", vec![]),
            ("mul", "zero", _) => ("zero_mul", vec![]),
            ("mul", _, "one") => ("mul_one", vec![]),
            ("mul", "div", _) => {
                divisors.push(x[1]);
                let product = self.term("mul", &[x[0], b])?;
                ("div_mul_helper", vec![self.term("div", &[product, x[1]])?])
            }
            ("mul", _, "div") => {
                divisors.push(y[1]);
                let product = self.term("mul", &[a, y[0]])?;
                ("mul_div_helper", vec![self.term("div", &[product, y[1]])?])
            }
            ("mul", "neg", "neg") => ("neg_mul_neg_helper", vec![self.term("mul", &[x[0], y[0]])?]),
            ("mul", "neg", _) => ("neg_mul_pos_helper", vec![self.term("mul", &[x[0], b])?]),
            ("mul", _, "neg") => ("pos_mul_neg_helper", vec![self.term("mul", &[a, y[0]])?]),
            ("mul", _, "bit0") => ("mul_bit0_helper", vec![self.term("mul", &[a, y[0]])?]),
            ("mul", _, "bit1") => {
                let half = self.term("mul", &[a, y[0]])?;
                let even = self.number(&(value(half)? * BigInt::from(2)))?;
                ("mul_bit1_helper", vec![half, self.term("add", &[even, a])?])
            }

            ("div", ..) if result == "div" && left != "div" && right != "div" => {
                let products = [self.term("mul", &[a, z[1]])?, self.term("mul", &[z[0], b])?];
                let premises = [
                    self.evaluate(products[0])?,
                    self.evaluate(products[1])?,
                    self.nonzero(b)?,
                    self.nonzero(z[1])?,
                ];
                return Some(
                    self.by(helper("div_eq_div_helper"), self.prover.equation(e, form), &premises)?.proof,
                );
            }
            ("div", ..) => {
                divisors.push(b);
                ("div_helper", vec![self.term("mul", &[form, b])?])
            }
            _ => return None,
        };
        let mut premises: Vec<_> = divisors.into_iter().map(|it| self.nonzero(it)).collect::<Option<_>>()?;
        for term in terms {
            premises.push(self.evaluate(term)?);
        }
        Some(self.by(helper(lemma), self.prover.equation(e, form), &premises)?.proof)
    }

    fn nonzero(&mut self, form: Expr<'a>) -> Option<Fact<'a>> {
        let (lemma, premises) = match view(form)? {
            ("div", parts) => {
                ("nonzero_of_div_helper", vec![self.nonzero(parts[0])?, self.nonzero(parts[1])?])
            }
            ("neg", parts) => ("nonzero_of_neg_helper", vec![self.nonzero(parts[0])?]),
            _ => ("nonzero_of_pos_helper", vec![self.positive(form, true)?]),
        };
        let zero = self.term("zero", &[])?;
        self.by(helper(lemma), self.prover.not(self.prover.equation(form, zero)), &premises)
    }

    /// `0 < numeral`, or `0 ≤ numeral`.
    fn positive(&mut self, numeral: Expr<'a>, is_strict: bool) -> Option<Fact<'a>> {
        let (lemma, premises) = match (view(numeral)?, is_strict) {
            (("one", _), true) => (self.prover.known(*known::ZERO_LT_ONE), vec![]),
            (("one", _), false) => (self.prover.known(*known::ZERO_LE_ONE), vec![]),
            (("bit0", half), true) => (helper("pos_bit0_helper"), vec![self.positive(half[0], true)?]),
            (("bit0", half), false) => (helper("nonneg_bit0_helper"), vec![self.positive(half[0], false)?]),
            (("bit1", half), true) => (helper("pos_bit1_helper"), vec![self.positive(half[0], false)?]),
            (("bit1", half), false) => (helper("nonneg_bit1_helper"), vec![self.positive(half[0], false)?]),
            _ => return None,
        };
        let zero = self.term("zero", &[])?;
        let statement = self.term(if is_strict { "lt" } else { "le" }, &[zero, numeral])?;
        self.by(lemma, statement, &premises)
    }

    /// Proves `statement` by a lemma whose last arguments are `premises`.
    fn by(&mut self, lemma: Name, statement: Expr<'a>, premises: &[Fact<'a>]) -> Option<Fact<'a>> {
        let (constant, prover) = (self.prover.env.find(lemma)?, &mut self.prover);
        let lemma = Lemma::new(prover.generic_fact(constant), constant.level_params());
        let (mut found, ty) = (Match::new(&lemma), prover.canonical(statement));
        let mut fits = found.term(prover, lemma.pattern(lemma.conclusion), ty);
        for (variable, premise) in (lemma.binders.len().checked_sub(premises.len())?..).zip(premises) {
            let premise_type = prover.canonical(premise.ty);
            fits &= found.term(prover, lemma.domain(variable), premise_type);
            found.values[variable] = Some(premise.proof);
        }
        (fits && found.resolve_instances(prover)).then(|| Some(Fact { ty, proof: found.proof(prover)? }))?
    }

    fn number(&mut self, number: &BigRational) -> Option<Expr<'a>> {
        let numerator = self.integer(number.numer())?;
        if number.is_integer() {
            return Some(numerator);
        }
        let denominator = self.integer(number.denom())?;
        self.term("div", &[numerator, denominator])
    }

    fn integer(&mut self, number: &BigInt) -> Option<Expr<'a>> {
        let Some(top) = number.bits().checked_sub(1) else { return self.term("zero", &[]) };
        let mut numeral = self.term("one", &[])?;
        for bit in (0..top).rev() {
            numeral = self.term(if number.magnitude().bit(bit) { "bit1" } else { "bit0" }, &[numeral])?;
        }
        if number.sign() == Sign::Minus { self.term("neg", &[numeral]) } else { Some(numeral) }
    }

    /// An operation on the carrier, with the instances that class resolution finds.
    fn term(&mut self, operation: &str, operands: &[Expr<'a>]) -> Option<Expr<'a>> {
        let (name, prover) =
            (if operation == "add1" { helper(operation) } else { Name::new(operation) }, &mut self.prover);
        prover.env.find(name)?;
        let mut function = prover.const_app(name, &[prover.level_of(self.carrier)], &[self.carrier]);
        while let Some(pi) = prover.type_of(function).as_pi().filter(|pi| !pi.info.is_explicit()) {
            let instance = prover.instance(pi.domain)?;
            function = prover.app(function, instance);
        }
        Some(prover.canonical(prover.apps(function, operands)))
    }
}

fn helper(lemma: &str) -> Name {
    known::NORM_NUM.child(lemma)
}
