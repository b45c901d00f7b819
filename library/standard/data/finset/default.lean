/- Finite sets. -/
import .basic .card .to_set
