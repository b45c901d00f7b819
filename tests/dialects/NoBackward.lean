theorem obvious [backward] : true := trivial --! after: [backward] was valid until 2015-12-07
