package learn

import (
	"gvcsr/sparse"
)

// plateauRounds is how many rounds a gain is measured over. Greedy coding and
// renewed atoms make a single round's gain noisy, and at times negative.
const plateauRounds = 10

// progress holds, for each round so far, the least values reached up to it. Nonzeros
// count too, because under an error bound they are what a better dictionary lowers.
type progress []struct{ objective, nonzeros float64 }

func (p *progress) add(r sparse.Round) {
	if n := len(*p); n > 0 {
		r.Objective, r.Nonzeros = min(r.Objective, (*p)[n-1].objective), min(r.Nonzeros, (*p)[n-1].nonzeros)
	}
	*p = append(*p, progress{{r.Objective, r.Nonzeros}}...)
}

// levelledOff reports whether the last plateauRounds rounds lowered both by less than the share tolerance.
func (p progress) levelledOff(tolerance float64) bool {
	if tolerance == 0 || len(p) <= plateauRounds {
		return false
	}
	then, now := p[len(p)-1-plateauRounds], p[len(p)-1]
	return now.objective >= (1-tolerance)*then.objective && now.nonzeros >= (1-tolerance)*then.nonzeros
}
