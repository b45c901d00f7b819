/- The factorial. -/
import .div

namespace nat
  definition fact : ℕ → ℕ
  | 0        := 1
  | (succ n) := succ n * fact n

  theorem fact_zero : fact 0 = 1 := rfl
  theorem fact_succ (n : ℕ) : fact (succ n) = succ n * fact n := rfl

  theorem fact_pos : ∀ n : ℕ, fact n > 0
  | 0        := succ_pos 0
  | (succ n) := nat.mul_pos (succ_pos n) (fact_pos n)

  theorem fact_dvd_fact {m n : ℕ} (h : m ≤ n) : fact m ∣ fact n :=
  begin
    induction h with top below ih,
      {apply dvd.refl},
      {exact dvd_mul_of_dvd_right ih (succ top)}
  end

  theorem dvd_fact : ∀ {m n : ℕ}, m > 0 → m ≤ n → m ∣ fact n
  | 0        n positive h := absurd positive (nat.lt_irrefl 0)
  | (succ m) n positive h := dvd.trans (dvd_mul_right (succ m) (fact m)) (fact_dvd_fact h)

  theorem fact_le {m n : ℕ} (h : m ≤ n) : fact m ≤ fact n := le_of_dvd (fact_pos n) (fact_dvd_fact h)
end nat
