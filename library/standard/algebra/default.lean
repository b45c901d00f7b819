/- Algebraic structures, orders and categories. -/
import .binary .group .group_power .ring .bundled
import .order .lattice .ordered_group .category
