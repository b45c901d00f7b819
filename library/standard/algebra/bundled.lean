/- Bundled structures: a type together with its operations. Each can be written where a type is
   expected, and its operations are found by class resolution. -/
import algebra.ring

structure Semigroup := (carrier : Type) (struct : semigroup carrier)
structure Monoid := (carrier : Type) (struct : monoid carrier)
structure CommMonoid := (carrier : Type) (struct : comm_monoid carrier)
structure Group := (carrier : Type) (struct : group carrier)
structure CommGroup := (carrier : Type) (struct : comm_group carrier)
structure AddGroup := (carrier : Type) (struct : add_group carrier)
structure Ring := (carrier : Type) (struct : ring carrier)
structure CommRing := (carrier : Type) (struct : comm_ring carrier)

attribute Semigroup.carrier Monoid.carrier CommMonoid.carrier Group.carrier [coercion]
attribute CommGroup.carrier AddGroup.carrier Ring.carrier CommRing.carrier [coercion]

attribute Semigroup.struct Monoid.struct CommMonoid.struct Group.struct [instance]
attribute CommGroup.struct AddGroup.struct Ring.struct CommRing.struct [instance]

/- Homomorphisms of groups -/

structure Group.hom (G H : Group) :=
(to_fun : G → H) (map_mul : ∀ x y, to_fun (x * y) = to_fun x * to_fun y)

attribute Group.hom.to_fun [coercion]

namespace Group.hom
  variables {G H K : Group}

  protected definition id (G : Group) : Group.hom G G := mk (λ x, x) (λ x y, rfl)

  protected definition compose (g : Group.hom H K) (f : Group.hom G H) : Group.hom G K :=
  mk (λ x, g (f x)) (λ x y, by rewrite [map_mul f, map_mul g])

  theorem map_one (f : Group.hom G H) : f 1 = 1 :=
  mul_left_cancel (show f 1 * f 1 = f 1 * 1, by rewrite [-map_mul f, *mul_one])

  theorem map_inv (f : Group.hom G H) (x : G) : f x⁻¹ = (f x)⁻¹ :=
  eq.symm (inv_eq_of_mul_eq_one (by rewrite [-map_mul f, mul.right_inv, map_one]))

  theorem injective_of_trivial_kernel (f : Group.hom G H) (kernel : ∀ x, f x = 1 → x = 1) :
    function.injective f :=
  λ x y e, eq_of_mul_inv_eq_one (kernel (x * y⁻¹) (by rewrite [map_mul f, map_inv, e, mul.right_inv]))
end Group.hom
