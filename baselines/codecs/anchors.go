package codecs

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/sparse"
)

// An anchor is a codec that ours are measured against. Each program runs on one thread, and none subsamples chroma.
type anchor struct {
	info     Info
	revision int // raised when a change in this package, in spiht or in internal/features alters results
	programs []program
	code     setFunc
}

// All returns the anchors, in the order of Figure 13's legend, and then the stronger ones of today.
func All() []Codec {
	const limits = ", with 16×16 and 8×8 blocks and no loop filters, as in the paper"
	bpp, rates := Setting{Name: "bpp", Min: 0.001, Max: 8}, []float64{0.125, 0.25, 0.5, 1}
	return []Codec{
		anchor{Info{
			Name: "jpeg", Label: "JPEG", Title: "JPEG with optimised Huffman tables (libjpeg-turbo)", Colour: true,
			Setting: Setting{Name: "quality", Min: 1, Max: 100, Whole: true}, Defaults: []float64{10, 20, 40, 60, 80},
		}, 1, []program{cjpeg, djpeg}, eachPicture(codeJPEG)},
		anchor{Info{
			Name: "jpeg2000", Label: "JPEG 2000", Title: "JPEG 2000 with the 9/7 wavelet (OpenJPEG)", Colour: true,
			Setting: bpp, Defaults: rates,
		}, 2, []program{opjCompress, opjDecompress}, eachPicture(codeJPEG2000)},
		atFixedQP(Info{
			Name: "hevc-intra-restricted", Label: "HEVC intra (restricted)", Colour: true,
			Title: "HEVC intra (x265)" + limits,
		}, 2, eachSize(hevc{intra: true, restricted: true}.code)),
		atFixedQP(Info{
			Name: "hevc-intra", Label: "HEVC intra", Title: "HEVC intra (x265)", Colour: true,
		}, 2, eachSize(hevc{intra: true}.code)),
		anchor{Info{
			Name: "3d-spiht", Label: "3D-SPIHT", Setting: bpp, Defaults: rates,
			Title: "3D-SPIHT with arithmetic coding (after Kim, Xiong and Pearlman, TCSVT 2000)",
		}, 1, nil, eachSize(codeSPIHT)},
		atFixedQP(Info{
			Name: "hevc-inter-restricted", Label: "HEVC inter (restricted)", Colour: true,
			Title: "HEVC with P pictures (x265)" + limits,
		}, 2, eachSize(hevc{restricted: true}.code)),
		atFixedQP(Info{
			Name: "hevc-inter", Label: "HEVC inter", Title: "HEVC with P pictures (x265)", Colour: true,
		}, 2, eachSize(hevc{}.code)),
		atFixedQP(Info{
			Name: "sift-like-restricted", Label: "SIFT-like (reconstruction, restricted)", Reconstruction: true,
			Title: "sift-like with the same QP for every image" + limits,
		}, 1, setCoder{choose: planeReferences, hevc: hevc{restricted: true}}.code),
		atFixedQP(Info{
			Name: "dense-like-restricted", Label: "Dense-like (reconstruction, restricted)", Reconstruction: true,
			Title: "dense-like with the same QP for every image" + limits,
		}, 1, setCoder{choose: denseReference, hevc: hevc{restricted: true}}.code),
		atFixedQP(Info{
			Name: "sift-like", Label: "SIFT-like (reconstruction)", Reconstruction: true,
			Title: "x265 predicting from several warps of a parent image (after Shi, Sun and Wu, JETCAS 2014)",
		}, 2, setCoder{choose: planeReferences, finer: finerParents}.code),
		atFixedQP(Info{
			Name: "sift-like-even", Label: "SIFT-like (reconstruction, one QP)", Reconstruction: true,
			Title: "sift-like with the same QP for every image, which favours the worst image of a set",
		}, 1, setCoder{choose: planeReferences}.code),
		atFixedQP(Info{
			Name: "dense-like", Label: "Dense-like (reconstruction)", Reconstruction: true,
			Title: "x265 predicting from a parent image warped block by block (after Zhang, Lin and Cai, ICASSP 2015)",
		}, 2, setCoder{choose: denseReference, finer: finerParents}.code),
		anchor{Info{
			Name: "x265-crf", Label: "HEVC, CRF with B pictures", Colour: true,
			Title:   "HEVC with B pictures and its own allocation of bits (x265)",
			Setting: Setting{Name: "crf", Max: 51}, Defaults: []float64{37, 32, 27, 22, 17},
		}, 2, []program{x265, ffmpeg}, eachSize(codeCRF)},
		anchor{Info{
			Name: "av1-intra", Label: "AV1 intra", Title: "AV1 still pictures (libaom)", Colour: true,
			Setting: cqLevel, Defaults: []float64{56, 48, 40, 32, 24},
		}, 2, []program{aomenc, aomdec}, eachPicture(codeAV1Still)},
		anchor{Info{
			Name: "av1", Label: "AV1", Title: "AV1 with the set as a sequence (libaom)", Colour: true,
			Setting: cqLevel, Defaults: []float64{58, 50, 42, 34, 26},
		}, 2, []program{aomenc, aomdec}, eachSize(codeAV1)},
	}
}

var cqLevel = Setting{Name: "cq-level", Max: 63, Whole: true}

// atFixedQP completes an anchor that runs x265 at one quantisation parameter.
func atFixedQP(info Info, revision int, code setFunc) Codec {
	info.Setting, info.Defaults = Setting{Name: "qp", Max: 51, Whole: true}, []float64{42, 37, 32, 27}
	return anchor{info, revision, []program{x265, ffmpeg}, code}
}

// Find returns the codec of that name among those given, or an error that suggests one.
func Find(name string, among []Codec) (Codec, error) {
	var names []string
	for _, c := range among {
		if c.Info().Name == name {
			return c, nil
		}
		names = append(names, c.Info().Name)
	}
	return nil, fmt.Errorf("unknown codec %q%s", name, display.Hint(name, names))
}

func (a anchor) Info() Info { return a.info }

func (a anchor) Version(ctx context.Context) (string, error) {
	parts := []string{fmt.Sprintf("%s %d", a.info.Name, a.revision)}
	for _, p := range a.programs {
		version, err := p.version(ctx)
		if err != nil {
			return "", err
		}
		parts = append(parts, p.name+" "+version)
	}
	return strings.Join(parts, ", "), nil
}

func (a anchor) Code(ctx context.Context, pictures []sparse.Picture, setting float64) ([]Coded, error) {
	if err := a.info.Check(setting); err != nil {
		return nil, err
	}
	packed, err := a.pack(pictures)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.info.Name, err)
	}
	for _, p := range a.programs {
		if _, err := p.path(); err != nil {
			return nil, err
		}
	}
	coded, err := a.code(ctx, packed, setting)
	if err != nil {
		return nil, fmt.Errorf("%s at %s %v: %w", a.info.Name, a.info.Setting.Name, setting, err)
	}
	return coded, nil
}

// pack checks the pictures. The grey ones that it returns start at (0, 0), and have no gaps between their rows.
func (a anchor) pack(pictures []sparse.Picture) ([]sparse.Picture, error) {
	if len(pictures) == 0 {
		return nil, errors.New("no images given")
	}
	packed := make([]sparse.Picture, len(pictures))
	for i, p := range pictures {
		switch colour := p.RGB != nil; {
		case min(p.Size().X, p.Size().Y) < 1:
			return nil, fmt.Errorf("image %d has no pixels", i+1)
		case colour && !a.info.Colour:
			return nil, errors.New("it codes grey images only")
		case colour != (pictures[0].RGB != nil):
			return nil, errors.New("some images are grey, and some in colour")
		case colour:
			packed[i].RGB = p.RGB
		default:
			packed[i].Gray = resized(p.Gray, p.Size())
		}
	}
	return packed, nil
}
