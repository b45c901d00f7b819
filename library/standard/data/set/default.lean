/- Sets, their unions and intersections, and functions between them. -/
import .basic .indexed .function
