constants (T : Type₀) (of_num : num → T)
attribute of_num [coercion]
definition three : T := 3 --! after: has_

namespace num
  infixl ` +++ `:65 := num.add
end num
postfix `!!`:(max +++ 1) := nat.succ --! after: expected
