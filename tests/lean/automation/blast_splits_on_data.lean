-- `blast` does case analysis on a variable of a type that is not recursive.
inductive light := red | amber | green
open light
example (l : light) : l = red ∨ l = amber ∨ l = green := by blast
