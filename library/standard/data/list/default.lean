/- Lists. -/
import .basic .comb .set .perm .sort
