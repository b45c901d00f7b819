/- The prelude, which every file imports unless it starts with `prelude`. -/
prelude
import init.logic init.decidable init.tactic init.unification
import init.bool init.num init.nat init.prod init.sigma init.subtype
import init.function init.relation init.wf
import init.quot init.funext init.classical
