package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A colourSpace is what the chunks of a PNG file can state.
type colourSpace struct {
	primaries primaries
	curve     []float64 // from a level to light, as curveElement takes it
}

// primaries holds x and y of white, red, green and blue, in the order of cHRM.
type primaries [8]float64

// pngUnit is 1 in gAMA and cHRM.
const pngUnit = 100_000

var (
	srgbPrimaries = primaries{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06}
	srgbCurve     = []float64{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}
	videoCurve    = []float64{1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081}

	// The code points of cICP, from tables 2 and 3 of ITU-T H.273.
	codedPrimaries = map[byte]primaries{
		1:  srgbPrimaries,
		5:  {0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06},
		6:  {0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07},
		9:  {0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046},
		11: {0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06},
		12: {0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06},
	}
	codedCurves = map[byte][]float64{
		1: videoCurve, 4: {2.2}, 5: {2.8}, 6: videoCurve, 8: {1}, 13: srgbCurve, 14: videoCurve, 15: videoCurve,
	}
)

// adobeRGB returns the tags of Adobe RGB (1998).
func adobeRGB() Tags {
	words := func(values ...uint32) (data []byte) {
		for _, v := range values {
			data = binary.BigEndian.AppendUint32(data, v)
		}
		return data
	}
	return Tags{
		{kindGamma, words(45471)},
		{kindPrimaries, words(31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000)},
	}
}

// profileFor returns the profile that states a picture's colours in a JPEG file, or nil for sRGB.
// The tags rank as in a PNG file: cICP, a profile, sRGB, and then gAMA with cHRM.
func profileFor(t Tags, grey bool) ([]byte, error) {
	space := colourSpace{srgbPrimaries, srgbCurve}
	switch code := t.Get(kindCICP); {
	case len(code) == 4:
		const fullRange = 1
		space = colourSpace{codedPrimaries[code[0]], codedCurves[code[1]]}
		if space.primaries != (primaries{}) && space.curve != nil && code[3] == fullRange {
			break
		}
		if t.Get(kindICC) != nil { // which is there for readers that do not know the code
			return t.Get(kindICC), nil
		}
		return nil, fmt.Errorf("a JPEG file cannot state its colour space (cICP %d, %d), such as one for HDR",
			code[0], code[1])
	case t.Get(kindICC) != nil:
		return t.Get(kindICC), nil
	case t.Get(kindSRGB) == nil:
		space.readChunks(t.Get(kindGamma), t.Get(kindPrimaries))
	}
	if slices.Equal(space.curve, srgbCurve) && (grey || space.primaries == srgbPrimaries) {
		return nil, nil
	}
	return space.profile(grey)
}

// readChunks leaves sRGB where the chunks give its usual approximation.
func (s *colourSpace) readChunks(gAMA, cHRM []byte) {
	number := func(data []byte) float64 { return float64(binary.BigEndian.Uint32(data)) / pngUnit }
	near := func(a, b float64) bool { return math.Abs(a-b) < 0.001 }
	var stated primaries
	if len(cHRM) == 4*len(stated) {
		for i := range stated {
			stated[i] = number(cHRM[4*i:])
		}
		if !slices.EqualFunc(stated[:], srgbPrimaries[:], near) {
			s.primaries = stated
		}
	}
	if len(gAMA) == 4 && number(gAMA) > 0.001 && !(near(number(gAMA), 1/2.2) && s.primaries == srgbPrimaries) {
		s.curve = []float64{1 / number(gAMA)}
	}
}

func (s colourSpace) profile(grey bool) ([]byte, error) {
	curve := curveElement(s.curve)
	if grey {
		return newProfile("GRAY", map[string][]byte{"kTRC": curve}), nil
	}
	colorants, adaptation, err := s.primaries.adapted()
	if err != nil {
		return nil, errors.New("its cHRM chunk describes no colour space")
	}
	elements := map[string][]byte{"chad": numbersElement("sf32", adaptation.RawMatrix().Data...)}
	for i, channel := range []string{"r", "g", "b"} {
		elements[channel+"TRC"] = curve
		elements[channel+"XYZ"] = numbersElement("XYZ ", mat.Col(nil, i, colorants)...)
	}
	return newProfile("RGB ", elements), nil
}

// adapted returns the matrix from linear RGB to XYZ under D50, and the Bradford adaptation within it (ICC.1, annex E).
func (p primaries) adapted() (colorants, adaptation *mat.Dense, err error) {
	if p[1] == 0 {
		return nil, nil, mat.ErrSingular
	}
	white := mat.NewVecDense(3, []float64{p[0] / p[1], 1, (1 - p[0] - p[1]) / p[1]})
	chromaticities := mat.NewDense(3, 3, nil)
	for i := range 3 {
		x, y := p[2+2*i], p[3+2*i]
		chromaticities.SetCol(i, []float64{x, y, 1 - x - y})
	}
	var weights mat.VecDense // of the primaries in white
	if err := weights.SolveVec(chromaticities, white); err != nil {
		return nil, nil, err
	}

	cones := mat.NewDense(3, 3, []float64{0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296})
	var from, gains mat.VecDense
	from.MulVec(cones, white)
	gains.MulVec(cones, mat.NewVecDense(3, d50[:]))
	gains.DivElemVec(&gains, &from)
	var scaled mat.Dense
	scaled.Mul(mat.NewDiagDense(3, gains.RawVector().Data), cones)
	adaptation, colorants = new(mat.Dense), new(mat.Dense)
	if err := adaptation.Solve(cones, &scaled); err != nil {
		return nil, nil, err
	}
	colorants.Product(adaptation, chromaticities, mat.NewDiagDense(3, weights.RawVector().Data))
	return colorants, adaptation, nil
}
