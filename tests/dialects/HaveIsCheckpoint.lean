namespace one definition pick := nat.zero end one
namespace other definition pick := bool.tt end other
open one other
example : nat.zero = nat.zero := have h : pick = pick, from rfl, h
example : bool.tt = bool.tt := have h : pick = pick, from rfl, h --! after: type
