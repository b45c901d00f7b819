/- Algebraic structures, orders and categories. -/
import .binary .group .group_power .ring .field .bundled
import .order .lattice .ordered_group .ordered_ring .ordered_field .category
