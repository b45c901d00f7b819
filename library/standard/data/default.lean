/- The everyday data types. -/
import .bool .unit .option .prod .sum .sigma
import .nat .int .list .tuple .set .finset
