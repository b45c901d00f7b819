import homotopy.circle
open eq circle

-- Going around the circle and back again is the same as standing still.
definition there_and_back : loop ⬝ loop⁻¹ = idp := con.right_inv loop

-- The reflection of the circle
definition mirror : S¹ → S¹ := circle.elim base loop⁻¹

definition mirror_twice : ap mirror (ap mirror loop) = loop :=
calc ap mirror (ap mirror loop) = ap mirror loop⁻¹   : ap02 mirror (elim_loop base loop⁻¹)
                            ... = (ap mirror loop)⁻¹ : ap_inv mirror loop
                            ... = loop⁻¹⁻¹           : inverse2 (elim_loop base loop⁻¹)
                            ... = loop               : inv_inv loop

check mirror_twice
