package command

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"gvcsr/codec/imageset"
	"gvcsr/command/internal/progress"
	"gvcsr/internal/fileio"
	"gvcsr/internal/imagefile"
)

// A pictureFormat is a kind of file that decode writes.
type pictureFormat struct {
	extension string
	write     func(io.Writer, imagefile.Whole) error
	check     func(tags imagefile.Tags, hasAlpha bool) error // why it could not hold a picture
}

var (
	pngFormat      = pictureFormat{".png", imagefile.WritePNG, func(imagefile.Tags, bool) error { return nil }}
	jpegFormat     = pictureFormat{".jpg", imagefile.WriteJPEG, imagefile.CheckJPEG}
	pictureFormats = map[string]pictureFormat{"png": pngFormat, "jpeg": jpegFormat, "jpg": jpegFormat}
)

// An extraction writes members of a set into a folder.
type extraction struct {
	log     *progress.Reporter
	set     *imageset.Set
	members []imageset.Member
	format  pictureFormat
	dir     string
	names   []string // within dir; of all members, so that -only changes no name
}

func (e *extraction) path(member int) string { return filepath.Join(e.dir, e.names[member]) }

// renamed says which members do not come back under their own names, the extension aside.
func renamed(members []imageset.Member, extension string) (notices []string) {
	for i, name := range imageset.FileNames(members, extension) {
		stored := members[i].Name
		if filepath.ToSlash(name) != strings.TrimSuffix(stored, path.Ext(stored))+extension {
			notices = append(notices, fmt.Sprintf(
				"%s will be decoded as %s, since another image or a folder has its name", stored, name))
		}
	}
	return notices
}

// check refuses a member that cannot be written, and reports whether a file has its path already.
func (e *extraction) check(member int) (exists bool, err error) {
	m := e.members[member]
	metadata, err := e.set.Metadata(member)
	if err != nil {
		return false, err
	}
	if err := e.format.check(wholeOf(metadata).Tags, m.HasAlpha); err != nil {
		return false, wrongf(
			"%s: %w; decode this image as PNG, and name the others with -only to get them as JPEG", m.Name, err)
	}
	// A link on the way could lead out of the folder.
	at := e.dir
	elements := strings.Split(e.names[member], string(filepath.Separator))
	for i, element := range elements {
		at = filepath.Join(at, element)
		info, err := os.Lstat(at)
		isLast := i == len(elements)-1
		switch {
		case errors.Is(err, os.ErrNotExist):
			return false, nil
		case err != nil:
			return false, wrong(err)
		case info.Mode()&os.ModeSymlink != 0:
			return false, wrongf("%s is a link, which decode does not follow; choose another -o folder", at)
		case isLast && !info.Mode().IsRegular():
			return false, wrongf("%s exists and is not a file; choose another -o folder", at)
		case !isLast && !info.IsDir():
			return false, wrongf("%s exists and is not a folder; choose another -o folder", at)
		}
	}
	return true, nil
}

// checkWritable refuses members whose folders take no files.
func (e *extraction) checkWritable(members []int) error {
	checked := map[string]bool{}
	for _, member := range members {
		folder := filepath.Dir(e.path(member))
		if checked[folder] {
			continue
		}
		checked[folder] = true
		if err := fileio.Writable(folder); err != nil {
			return wrongf("cannot write into %s: %w", folder, err)
		}
	}
	return nil
}

// each decodes the members, and hands each one's file to use.
func (e *extraction) each(
	ctx context.Context, verb string, members []int, use func(member int, file []byte) error,
) error {
	if len(members) == 0 {
		return nil // which Extract would take for all
	}
	bars := &passBars{log: e.log, verb: verb}
	defer bars.finish()
	e.set.Progress = bars.show
	return e.set.Extract(ctx, members, func(member int, p imageset.Photo) error {
		var file bytes.Buffer
		if err := e.format.write(&file, wholeOf(p)); err != nil {
			return fmt.Errorf("image %q: %w", p.Name, err)
		}
		return use(member, file.Bytes())
	})
}

// checkSame refuses to replace a member's file by other bytes.
func (e *extraction) checkSame(member int, file []byte) error {
	f, err := os.Open(e.path(member))
	if err != nil {
		return wrong(err)
	}
	defer f.Close()
	old, err := io.ReadAll(io.LimitReader(f, int64(len(file))+1))
	if err != nil {
		return wrong(err)
	}
	if !bytes.Equal(old, file) {
		return wrongf("%s exists and differs from the set's %s; choose another -o folder, or give -force to replace it",
			e.path(member), e.members[member].Name)
	}
	return nil
}
