/- The rational numbers. -/
import .basic .order
