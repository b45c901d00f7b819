import a
theorem trusting : user := trivial
