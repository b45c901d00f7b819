-- A Lua block gets one error, whatever words it holds, and what follows it is checked.
(*
for i = 1, 3 do print(i) end
*)
check true.intro
