/- Sets, and functions between them. -/
import .basic .function
