package param

// CoderStep requires a step whose square is a normal number. A coder takes signals of
// any scale, so its range is wider than that of Step, which a bitstream can hold.
func CoderStep(v float64) error { return Within("step", v, 1e-100, 1e100) }
