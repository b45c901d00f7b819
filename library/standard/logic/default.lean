/- Laws of the connectives and the quantifiers. -/
import .eq .connectives .quantifiers .identities .cast
