/- The logic and the everyday data types, in one import. -/
import logic data
