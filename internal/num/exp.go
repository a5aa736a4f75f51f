package num

import "math"

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log2(x) // ±Inf or NaN everywhere
	}
	f, e := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, e = f+f, e-1
	}
	// ln f = 2·artanh t
	t := (f - 1) / (f + 1)
	series := horner(t*t, 1, 1./3, 1./5, 1./7, 1./9, 1./11, 1./13, 1./15, 1./17, 1./19)
	return math.FMA(2*math.Log2E*t, series, float64(e))
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 { return float64(Log2(x) * math.Ln2) }

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 { return float64(Log2(x) * (math.Ln2 / math.Ln10)) }

// Exp2 returns 2 to the power x.
func Exp2(x float64) float64 {
	if !(math.Abs(x) < 1100) {
		return math.Exp2(x) // 0, +Inf or NaN everywhere
	}
	whole := math.RoundToEven(x)
	series := horner((x-whole)*math.Ln2, 1, 1, 1./2, 1./6, 1./24, 1./120, 1./720, 1./5040, 1./40320,
		1./362880, 1./3628800, 1./39916800, 1./479001600, 1./6227020800)
	return math.Ldexp(series, int(whole))
}

// Exp returns e to the power x.
func Exp(x float64) float64 { return Exp2(float64(x * math.Log2E)) }

// Pow returns x to the power y, for x ≥ 0.
func Pow(x, y float64) float64 {
	if y == 0 || x == 1 {
		return 1
	}
	return Exp2(float64(y * Log2(x)))
}

// horner evaluates the polynomial with the given coefficients, lowest first.
func horner(x float64, coefficients ...float64) (sum float64) {
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = math.FMA(sum, x, coefficients[i])
	}
	return sum
}
