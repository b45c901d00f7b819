theorem shapeless [congr] (p : Prop) (h : p) : p := h --! after: was valid until 2015-12-28
