package container

import (
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"strings"
)

// A Profile is an ICC profile, deflated. The empty one stands for none. A file holds each only once.
type Profile string

// Deflate returns the stored form of a profile.
func Deflate(profile []byte) (Profile, error) {
	if len(profile) > MaxProfile {
		return "", fmt.Errorf("its profile has %d bytes; the limit is %d", len(profile), MaxProfile)
	}
	if len(profile) == 0 {
		return "", nil
	}
	var b bytes.Buffer
	w, err := flate.NewWriter(&b, flate.BestCompression)
	if err != nil {
		return "", err
	}
	if _, err := w.Write(profile); err != nil {
		return "", err
	}
	err = w.Close()
	return Profile(b.String()), err
}

// Inflate undoes Deflate.
func (p Profile) Inflate() ([]byte, error) {
	if p == "" {
		return nil, nil
	}
	profile, err := io.ReadAll(io.LimitReader(flate.NewReader(strings.NewReader(string(p))), MaxProfile+1))
	if err != nil {
		return nil, fmt.Errorf("its profile does not inflate: %w", err)
	}
	if len(profile) > MaxProfile {
		return nil, fmt.Errorf("its profile passes the limit of %d bytes", MaxProfile)
	}
	return profile, nil
}
