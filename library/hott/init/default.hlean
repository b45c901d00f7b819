/- The prelude, which every file imports unless it starts with `prelude`. -/
prelude
import init.logic init.tactic init.function init.bool init.nat
import init.path init.pathover init.equiv init.trunc init.hedberg
import init.ua init.funext init.hit
