package solvers

import (
	"gonum.org/v1/gonum/mat"

	"gvcsr/sparse"
)

// These let algorithm1.go and algorithm2.go write an equation as one expression.
// Each returns a new matrix.

func add(first mat.Matrix, others ...mat.Matrix) *mat.Dense {
	sum := mat.DenseCopyOf(first)
	for _, term := range others {
		sum.Add(sum, term)
	}
	return sum
}

func sub(x, y mat.Matrix) *mat.Dense { return add(x, scale(-1, y)) }

func scale(factor float64, x mat.Matrix) *mat.Dense {
	var scaled mat.Dense
	scaled.Scale(factor, x)
	return &scaled
}

func mul(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

// norm is the Frobenius norm.
func norm(x mat.Matrix) float64 { return mat.Norm(x, 2) }

// diagonal returns the matrix with f of each value on its diagonal.
func diagonal(values []float64, f func(float64) float64) *mat.Dense {
	d := mat.NewDense(len(values), len(values), nil)
	for i, v := range values {
		d.Set(i, i, f(v))
	}
	return d
}

// svd factors x, which must be finite, as UΣVᵀ. Zeros pad sigma to one value for each column of V.
func svd(x mat.Matrix, kind mat.SVDKind) (u *mat.Dense, sigma []float64, v *mat.Dense) {
	var factors mat.SVD
	factors.Factorize(x, kind)
	u, v = &mat.Dense{}, &mat.Dense{}
	factors.UTo(u)
	factors.VTo(v)
	sigma = make([]float64, v.RawMatrix().Cols)
	copy(sigma, factors.Values(nil))
	return u, sigma, v
}

// pseudoInverse returns D†.
func pseudoInverse(d mat.Matrix) *mat.Dense {
	u, sigma, v := svd(d, mat.SVDThin)
	eigenvalues := make([]float64, len(sigma))
	for i, s := range sigma {
		eigenvalues[i] = s * s
	}
	n, m := d.Dims()
	cutoff := rankCutoff(eigenvalues, n, m)
	return mul(v, diagonal(sigma, func(s float64) float64 {
		if s*s > cutoff {
			return 1 / s
		}
		return 0
	}), u.T())
}

// fromColumns returns the matrix whose columns, of length n, lie one after another in data.
func fromColumns(n int, data []float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDense(len(data)/n, n, data).T())
}

func fromCodes(codes *sparse.Codes) *mat.Dense {
	a := mat.NewDense(codes.M, codes.K(), nil)
	for k := range codes.K() {
		index, value := codes.At(k)
		for i, j := range index {
			a.Set(int(j), k, value[i])
		}
	}
	return a
}

func toCodes(a *mat.Dense) *sparse.Codes {
	m, count := a.Dims()
	codes, all := sparse.NewCodes(m), make([]int32, m)
	for j := range all {
		all[j] = int32(j)
	}
	for k := range count {
		codes.Append(all, mat.Col(nil, k, a)) // drops the zeros
	}
	return codes
}
