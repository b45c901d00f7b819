set_option class.trace_instances true --! before: elab ignores --! after: was valid until 2015-12-08
