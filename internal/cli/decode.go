package cli

import (
	"bytes"
	"context"
	"encoding/binary"
	"flag"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/codec/imageset"
	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/internal/num/par"
	"gvcsr/sparse"
)

var decodeCommand = command{
	name: "decode", arguments: "[-jobs N] -o DIR SET.gvs",
	summary: "rebuild the images of a set",
	details: `Writes each image of the set as a grey PNG under its original base name, and prints the
paths. It replaces the files of an earlier decode, but no others, such as the originals.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var dir string
		var jobs int
		jobsFlag(flags, &jobs)
		flags.StringVar(&dir, "o", "", "write the images into `DIR`")
		return func(ctx context.Context, args []string) error {
			if err := require(flags, "o"); err != nil {
				return err
			}
			if len(args) != 1 {
				return usageError("name one .gvs file")
			}
			return decode(sparse.WithJobs(ctx, jobs), c, args[0], dir)
		}
	},
}

func decode(ctx context.Context, c *console, path, dir string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return wrong(err)
	}
	images, err := imageset.Decode(ctx, data)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	var paths []string
	for _, m := range images {
		paths = append(paths, strings.TrimSuffix(m.Name, filepath.Ext(m.Name))+".png")
	}
	for i, name := range distinctNames(paths) {
		paths[i] = filepath.Join(dir, name)
		if isForeign(paths[i]) {
			return wrongf("%s exists and is no decoded image; choose another -o folder", paths[i])
		}
	}
	if err := par.For(ctx, len(images), func(_, i int) error { return writeDecoded(paths[i], images[i].Gray) }); err != nil {
		return err
	}
	for _, path := range paths {
		fmt.Fprintln(c.out, path)
	}
	return nil
}

// A decoded PNG has a text chunk right after its header, by which a later decode knows it.
const (
	pngHeaderEnd = 33
	decodedText  = "tEXtSoftware\x00gvcsr decode"
)

func writeDecoded(path string, img *image.Gray) error {
	var b bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&b, img); err != nil {
		return err
	}
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(decodedText)-len("tEXt"))), decodedText...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE([]byte(decodedText)))
	return atomicfile.Write(path, slices.Insert(b.Bytes(), pngHeaderEnd, chunk...))
}

// isForeign reports whether path holds something that decode did not write.
func isForeign(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return os.IsPermission(err)
	}
	defer f.Close()
	head := make([]byte, pngHeaderEnd+4+len(decodedText))
	_, err = io.ReadFull(f, head)
	return err != nil || !bytes.HasSuffix(head, []byte(decodedText))
}
