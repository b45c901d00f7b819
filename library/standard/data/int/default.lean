/- The integers. -/
import .basic .order
