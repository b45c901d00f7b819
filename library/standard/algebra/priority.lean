/- The namespace `algebra`, which many files open. The structures and their laws are at the root. -/

protected definition algebra.prio : num := 900
