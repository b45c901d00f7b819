/- Multiplication of binary numbers. Their addition comes with the notation that needs it. -/
prelude
import init.decidable

protected definition pos_num.mul (m n : pos_num) : pos_num :=
pos_num.rec_on m n (λ half product, pos_num.bit0 product + n) (λ half product, pos_num.bit0 product)

namespace num
  definition succ (n : num) : num := n + 1

  protected definition mul (m n : num) : num :=
  num.cases_on m zero (λ p, num.cases_on n zero (λ q, pos (pos_num.mul p q)))
end num

definition pos_num_has_mul [instance] : has_mul pos_num := ⦃ has_mul, mul := pos_num.mul ⦄
definition num_has_mul [instance] : has_mul num := ⦃ has_mul, mul := num.mul ⦄
definition pos_num.is_inhabited [instance] : inhabited pos_num := inhabited.mk pos_num.one
definition num.is_inhabited [instance] : inhabited num := inhabited.mk (0 : num)
