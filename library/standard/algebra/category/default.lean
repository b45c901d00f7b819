/- Categories, functors and natural transformations. -/
import .basic .functor .natural_transformation .constructions
