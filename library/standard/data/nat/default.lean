/- The natural numbers. -/
import .basic .order .sub .div .gcd .bquant .fact .pairing .power .parity
