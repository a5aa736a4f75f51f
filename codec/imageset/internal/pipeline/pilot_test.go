package pipeline

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/codec/imageset/internal/search"
)

const testUnits = 60

func levelCourse() course { return course{units: [][]float64{slices.Repeat([]float64{1}, testUnits)}} }

// fly codes a mock plane whose units have the given errors, and that follow λ by some other power than is assumed.
func fly(p *pilot, errs []float64, elasticity float64) (total float64, err error) {
	factor := 1.0
	for u, plain := range errs {
		stage := search.Stage{Units: []int{u}, Error: plain * math.Pow(factor, elasticity)}
		total += stage.Error
		factor, err = p.steer(stage)
		if err != nil {
			return 0, err
		}
	}
	return total, nil
}

func TestAPilotLandsThoughItsForecastIsWrong(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		errs := rapid.SliceOfN(rapid.Float64Range(0.9, 1.1), testUnits, testUnits).Draw(t, "errors")
		aim := sum(errs) * rapid.Float64Range(0.9, 1.1).Draw(t, "aim")
		got, err := fly(newPilot(squaredError, aim, levelCourse()), errs, rapid.Float64Range(0.2, 0.3).Draw(t, "power"))
		if miss := 10 * math.Log10(got/aim); err != nil || math.Abs(miss) > SparePSNR/2 {
			t.Fatalf("it missed by %.2f dB: %v", miss, err)
		}
	})
}

func TestAPilotGivesUpAStepThatIsFarOff(t *testing.T) {
	p := newPilot(squaredError, testUnits/2, levelCourse())
	p.mayAbort = true
	_, err := fly(p, levelCourse().units[0], squaredError.elasticity)
	if off, ok := errors.AsType[offCourse](err); !ok || off.stepFactor < 0.5 || off.stepFactor > 0.75 {
		t.Errorf("got %#v for twice the error that was asked for", err)
	}
}
