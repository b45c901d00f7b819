/- The names of the tactics. Those defined as `builtin` are implemented by elab, and the types of
   their parameters tell the parser how to read the arguments. -/
prelude
import init.reserved_notation

inductive tactic : Type :=
| builtin : tactic

namespace tactic
  /- Arguments of these types are kept as syntax until the tactic runs. -/

  inductive expr : Type :=
  | builtin : expr

  inductive expr_list : Type :=
  | nil  : expr_list
  | cons : expr → expr_list → expr_list

  definition identifier := expr
  definition location := expr
  definition using_expr := expr
  definition with_expr := expr
  definition none_expr : expr := expr.builtin
  definition opt_expr_list := expr_list
  definition identifier_list := expr_list
  definition opt_identifier_list := expr_list

  /- Control -/

  definition id : tactic := builtin
  definition fail : tactic := builtin
  definition now : tactic := builtin
  definition and_then (first second : tactic) : tactic := builtin
  definition or_else (first fallback : tactic) : tactic := builtin
  definition par (first fallback : tactic) : tactic := builtin
  definition repeat (step : tactic) : tactic := builtin
  definition fixpoint (body : tactic → tactic) : tactic := builtin
  definition at_most (search : tactic) (results : num) : tactic := builtin
  definition discard (search : tactic) (results : num) : tactic := builtin
  definition try_for (search : tactic) (budget : num) : tactic := builtin
  definition with_options_tac (settings : expr) (body : tactic) : tactic := builtin
  definition with_attributes_tac (added : expr) (names : identifier_list) (body : tactic) : tactic :=
  builtin

  definition try (step : tactic) : tactic := or_else step id
  definition repeat1 (step : tactic) : tactic := and_then step (repeat step)
  definition determ (search : tactic) : tactic := at_most search 1
  definition do (times : ℕ) (step : tactic) : tactic := nat.rec id (λ k rest, and_then step rest) times

  /- Choosing goals -/

  definition all_goals (step : tactic) : tactic := builtin
  definition focus_at (step : tactic) (index : num) : tactic := builtin
  definition rotate_left (places : num) : tactic := builtin
  definition rotate_right (places : num) : tactic := builtin
  definition focus (step : tactic) : tactic := focus_at step 0
  definition rotate (places : num) : tactic := rotate_left places

  /- Working on the conclusion -/

  definition exact (term : expr) : tactic := builtin
  definition rexact (term : expr) : tactic := builtin
  definition refine (term : expr) : tactic := builtin
  definition apply (rule : expr) : tactic := builtin
  definition eapply (rule : expr) : tactic := builtin
  definition fapply (rule : expr) : tactic := builtin
  definition assumption : tactic := builtin
  definition eassumption : tactic := builtin
  definition change (target : expr) : tactic := builtin
  definition beta : tactic := builtin
  definition whnf : tactic := builtin
  definition exfalso : tactic := builtin

  definition constructor (index : option num) : tactic := builtin
  definition fconstructor (index : option num) : tactic := builtin
  definition existsi (witness : expr) : tactic := builtin
  definition split : tactic := builtin
  definition left : tactic := builtin
  definition right : tactic := builtin

  definition reflexivity : tactic := builtin
  definition symmetry : tactic := builtin
  definition transitivity (middle : expr) : tactic := builtin
  definition congruence : tactic := builtin

  /- Working on hypotheses -/

  definition intro (names : opt_identifier_list) : tactic := builtin
  definition intros (names : opt_identifier_list) : tactic := builtin
  definition revert (names : identifier_list) : tactic := builtin
  definition reverts (names : identifier_list) : tactic := builtin
  definition clear (names : identifier_list) : tactic := builtin
  definition clears (names : identifier_list) : tactic := builtin
  definition rename (old new : identifier) : tactic := builtin
  definition generalize_tac (term : expr) (name : identifier) : tactic := builtin
  definition generalizes (terms : expr_list) : tactic := builtin
  definition assert_hypothesis (name : identifier) (claim : expr) : tactic := builtin
  definition note_tac (name : identifier) (term : expr) : tactic := builtin

  definition cases (major : expr) (names : opt_identifier_list) : tactic := builtin
  definition induction (major : expr) (principle : using_expr) (names : opt_identifier_list) : tactic :=
  builtin
  definition injection (equation : expr) (names : opt_identifier_list) : tactic := builtin
  definition contradiction : tactic := builtin

  /- Rewriting. The parser turns `rewrite`, `esimp`, `unfold` and `fold` into `rewrite_tac`. -/

  definition rewrite_tac (steps : expr_list) : tactic := builtin
  definition xrewrite_tac (steps : expr_list) : tactic := builtin
  definition krewrite_tac (steps : expr_list) : tactic := builtin
  definition replace (old : expr) (new : with_expr) (place : location) : tactic := builtin
  definition subst (names : identifier_list) : tactic := builtin
  definition substvars : tactic := builtin

  /- Messages -/

  definition state : tactic := builtin
  definition info : tactic := builtin
  definition trace (message : string) : tactic := builtin
  definition check_expr (term : expr) : tactic := builtin

  definition trivial : tactic := or_else (apply eq.refl) (or_else (apply unit.star) assumption)
end tactic

tactic_infixl `;`:15 := tactic.and_then

-- `first: rest` runs `rest` on every goal that `first` leaves.
tactic_notation first `:`:15 rest := tactic.focus (tactic.and_then first (tactic.all_goals rest))

tactic_notation `(` first `|` all:(foldl `|` (next earlier, tactic.or_else earlier next) first) `)` := all
