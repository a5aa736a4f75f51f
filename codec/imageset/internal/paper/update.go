package paper

import "gvcsr/internal/kernel"

// powerSteps of the power method stand for the SVD of (25).
const powerSteps = 4

// updateAtoms refits each atom in turn, and its coefficients, to the residual of
// the blocks that use it (§5).
func updateAtoms(atoms, blocks []float64, codes []code) {
	residual := kernel.Aligned[float64](len(blocks))
	users, values := make([][]int32, len(atoms)/n), make([][]*float64, len(atoms)/n)
	for k, c := range codes {
		kernel.Combine(residual[k*n:][:n], blocks[k*n:], atoms, n, c.index, c.value)
		for i, j := range c.index {
			users[j], values[j] = append(users[j], int32(k)), append(values[j], &c.value[i])
		}
	}
	zero, next := make([]float64, n), make([]float64, n)
	for j, rows := range users {
		atom, g := atoms[j*n:][:n], make([]float64, len(rows))
		for i, k := range rows {
			g[i] = *values[j][i]
			kernel.Axpy(g[i], atom, residual[int(k)*n:])
		}
		for range powerSteps {
			// Combine gives −Eg, so each step turns the signs over; an even number restores them.
			kernel.Combine(next, zero, residual, n, rows, g)
			if normalise(next) {
				copy(atom, next)
			}
			kernel.Dots(g, atom, residual, n, rows)
		}
		for i, k := range rows {
			*values[j][i] = g[i]
			kernel.Axpy(-g[i], atom, residual[int(k)*n:])
		}
	}
}
