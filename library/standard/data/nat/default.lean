/- The natural numbers. -/
import .basic .order .sub .div .gcd .bquant .fact algebra.group_power
