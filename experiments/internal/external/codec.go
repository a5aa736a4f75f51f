package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/sparse"
)

// The words of a codec's commands.
const (
	imageWord   = "{image}"  // a PNG file, which the encoder reads and the decoder writes
	imagesWord  = "{images}" // in its place, a folder with all the pictures of a set
	streamWord  = "{stream}"
	settingWord = "{setting}"
)

// Codec is a codecs.Codec made of two programs. Nothing but the stream passes from one to the other.
type Codec struct {
	Name           string
	Encode, Decode Program
}

// Programs implements Tool.
func (c Codec) Programs() []Program { return []Program{c.Encode, c.Decode} }

// Validate implements Tool.
func (c Codec) Validate() error {
	if c.Decode.mentions(settingWord) {
		return fmt.Errorf("decode cannot have %s; put all that the decoder needs into the stream, "+
			"so that it counts in the rate",
			settingWord)
	}
	if c.ofSets() && (c.Encode.mentions(imageWord) || c.Decode.mentions(imageWord)) {
		return fmt.Errorf("a codec has %s for one picture or %s for a folder, not both", imageWord, imagesWord)
	}
	return cmp.Or(
		c.Encode.needs("encode", c.picturesWord(), streamWord, settingWord),
		c.Decode.needs("decode", streamWord, c.picturesWord()),
		c.Encode.Validate(),
		c.Decode.Validate(),
	)
}

// ofSets reports whether one stream holds all the pictures.
func (c Codec) ofSets() bool { return c.Encode.mentions(imagesWord) || c.Decode.mentions(imagesWord) }

func (c Codec) picturesWord() string {
	if c.ofSets() {
		return imagesWord
	}
	return imageWord
}

// Info implements codecs.Codec.
func (c Codec) Info() codecs.Info {
	setting := codecs.Setting{Name: "setting", Min: math.Inf(-1), Max: math.Inf(1)}
	return codecs.Info{Name: c.Name, Setting: setting, Colour: true}
}

// Version is empty, since it takes a Snapshot to identify programs.
func (c Codec) Version(context.Context) (string, error) { return "", nil }

// Code implements codecs.Codec.
func (c Codec) Code(ctx context.Context, pictures []sparse.Picture, setting float64) ([]codecs.Coded, error) {
	if c.ofSets() {
		return c.roundTrip(ctx, pictures, setting)
	}
	var all []codecs.Coded
	for i := range pictures {
		coded, err := c.roundTrip(ctx, pictures[i:i+1], setting)
		if err != nil {
			return nil, err
		}
		all = append(all, coded...)
	}
	return all, nil
}

// roundTrip codes pictures as one stream.
func (c Codec) roundTrip(ctx context.Context, pictures []sparse.Picture, setting float64) ([]codecs.Coded, error) {
	stream, err := c.encode(ctx, pictures, setting)
	if err != nil {
		return nil, err
	}
	coded := codecs.Share(len(stream), pictures)
	return coded, c.decode(ctx, stream, pictures, coded)
}

// encode returns the stream, once the originals and all else that the encoder wrote beside them are gone.
func (c Codec) encode(ctx context.Context, pictures []sparse.Picture, setting float64) (stream []byte, err error) {
	dir, err := newFolder()
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(string(dir))) }()
	words, paths, err := c.layOut(dir, len(pictures))
	if err != nil {
		return nil, err
	}
	for i, p := range pictures {
		if err := writePNG(paths[i], p.Image()); err != nil {
			return nil, err
		}
	}
	words = append(words, settingWord, strconv.FormatFloat(setting, 'f', -1, 64))
	err = c.Encode.call(ctx, words, nil, func() error {
		path := streamPath(dir, c.Encode)
		if err := written(path, "its stream"); err != nil {
			return err
		}
		stream, err = os.ReadFile(path)
		if err == nil && len(stream) == 0 {
			return errors.New("its stream is empty")
		}
		return err
	})
	return stream, err
}

// decode fills in the pictures of coded. The originals only tell what sizes to expect.
func (c Codec) decode(ctx context.Context, stream []byte, originals []sparse.Picture, coded []codecs.Coded) error {
	dir, err := newFolder()
	if err != nil {
		return err
	}
	defer dir.remove()
	words, paths, err := c.layOut(dir, len(originals))
	if err != nil {
		return err
	}
	if err := os.WriteFile(streamPath(dir, c.Decode), stream, 0o666); err != nil {
		return err
	}
	return c.Decode.call(ctx, words, nil, func() error {
		for i, original := range originals {
			coded[i].Picture, err = readDecoded(paths[i], original)
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// layOut returns the words of a call in dir, each with its value, and the paths of its pictures.
// Their names tell only their order, and sort in it.
func (c Codec) layOut(dir folder, pictures int) (words, paths []string, err error) {
	images := folder(dir.path("images"))
	digits := max(4, len(strconv.Itoa(pictures)))
	for i := range pictures {
		paths = append(paths, images.path(fmt.Sprintf("%0*d.png", digits, i+1)))
	}
	words = []string{streamWord, dir.path("stream"), imagesWord, string(images), imageWord, paths[0]}
	return words, paths, os.Mkdir(string(images), 0o777)
}

var streamExtension = regexp.MustCompile(regexp.QuoteMeta(streamWord) + `(\.[0-9A-Za-z]+)`)

// streamPath heeds a word such as {stream}.jp2, since some programs choose the format by the file's name.
func streamPath(dir folder, p Program) string {
	if match := streamExtension.FindStringSubmatch(strings.Join(p.Command, " ")); match != nil {
		return dir.path("stream" + match[1])
	}
	return dir.path("stream")
}
