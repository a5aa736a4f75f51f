// Package num has the arithmetic that results depend on: elementary functions, two matrix
// factorisations, and the order of a dictionary's atoms.
//
// The functions of package math and of gonum differ in their last bits from one CPU to another.
// These use only operations that IEEE 754 defines exactly, and are good to about 1e-15.
// When atoms are ranked, ties keep their old order, which the set codec's paper mode
// relies on as part of its format.
package num
