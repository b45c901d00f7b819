/- The everyday data types. -/
import .bool .unit .option .prod .sum .sigma
import .nat .int .rat .fin .list .tuple .set .finset
