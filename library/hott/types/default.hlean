/- The paths and the truncation levels of the basic types. -/
import .prod .sigma .pi .bool .nat .trunc
