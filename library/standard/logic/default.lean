/- Laws of the connectives and the quantifiers. -/
import .connectives .quantifiers .identities .cast
