package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Sections are those of ICC.1:2010.

const (
	maxProfile = 4 << 20 // bytes

	profileHeader, profileEntry = 128, 12 // bytes (7.2 and 7.3)
)

var errDamagedProfile = errors.New("its ICC profile is damaged")

// isGreyProfile reports whether a profile is for one channel.
func isGreyProfile(profile []byte) bool { return len(profile) >= 20 && profileSpace(profile) == "GRAY" }

func profileSpace(profile []byte) string { return strings.TrimSpace(string(profile[16:20])) }

// checkProfile returns a profile that fits the pixels, without any padding.
func checkProfile(profile []byte, colour bool) ([]byte, error) {
	if len(profile) > maxProfile {
		return nil, fmt.Errorf("its ICC profile exceeds the limit of %d MiB", maxProfile>>20)
	}
	if profileElements(profile) == nil {
		return nil, errDamagedProfile
	}
	if space := profileSpace(profile); space != "RGB" && (space != "GRAY" || colour) {
		return nil, fmt.Errorf("its ICC profile is for %q, and the pixels are kept as RGB", space)
	}
	return profile[:binary.BigEndian.Uint32(profile)], nil
}

// profileElements returns a profile's tagged elements, or nil if it is damaged.
func profileElements(profile []byte) map[string][]byte {
	if len(profile) < profileHeader+4 || string(profile[36:40]) != "acsp" {
		return nil
	}
	word := func(at int64) int64 { return int64(binary.BigEndian.Uint32(profile[at:])) }
	size, end := word(0), profileHeader+4+profileEntry*word(profileHeader)
	if size > int64(len(profile)) || end > size {
		return nil
	}
	elements := map[string][]byte{}
	for at := int64(profileHeader + 4); at < end; at += profileEntry {
		start, length := word(at+4), word(at+8)
		if start+length > size {
			return nil
		}
		elements[string(profile[at:at+4])] = profile[start : start+length]
	}
	return elements
}

// d50 is the white of the profile connection space.
var d50 = [3]float64{0.9642, 1, 0.8249}

// newProfile lays out a display profile of version 4 around the given elements (8.4).
func newProfile(space string, elements map[string][]byte) []byte {
	elements["desc"] = textElement("As the source file stated it")
	elements["cprt"] = textElement("No copyright")
	elements["wtpt"] = numbersElement("XYZ ", d50[:]...)

	be := binary.BigEndian
	profile := make([]byte, profileHeader+4+profileEntry*len(elements))
	copy(profile[8:], "\x04\x30\x00\x00mntr"+space+"XYZ ")
	copy(profile[24:], "\x07\xD0\x00\x01\x00\x01") // a fixed date, so that equal tags give equal files
	copy(profile[36:], "acsp")
	copy(profile[68:], elements["wtpt"][8:])
	be.PutUint32(profile[profileHeader:], uint32(len(elements)))
	for i, name := range slices.Sorted(maps.Keys(elements)) {
		entry := be.AppendUint32(be.AppendUint32([]byte(name), uint32(len(profile))), uint32(len(elements[name])))
		copy(profile[profileHeader+4+profileEntry*i:], entry)
		padding := make([]byte, -len(elements[name])&3) // each element starts at a multiple of 4
		profile = slices.Concat(profile, elements[name], padding)
	}
	be.PutUint32(profile, uint32(len(profile)))
	return profile
}

// greyProfileOf keeps the tone curve of green, which weighs most in luma. It returns nil for a profile without one.
func greyProfileOf(profile []byte) []byte {
	curve := profileElements(profile)["gTRC"]
	if curve == nil {
		return nil
	}
	return newProfile("GRAY", map[string][]byte{"kTRC": curve})
}

// textElement holds one ASCII text (10.13).
func textElement(text string) []byte {
	element := []byte("mluc\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x0CenUS")
	element = binary.BigEndian.AppendUint32(element, uint32(2*len(text)))
	element = binary.BigEndian.AppendUint32(element, uint32(len(element)+4))
	for _, c := range []byte(text) {
		element = append(element, 0, c)
	}
	return element
}

// numbersElement holds numbers with 16 bits of fraction.
func numbersElement(kind string, numbers ...float64) []byte {
	element := []byte(kind + "\x00\x00\x00\x00")
	for _, v := range numbers {
		element = binary.BigEndian.AppendUint32(element, uint32(int32(math.Round(v*(1<<16)))))
	}
	return element
}

// curveElement holds a power, or the five numbers of a power with a linear foot (10.16, types 0 and 3).
func curveElement(numbers []float64) []byte {
	form := []byte{0, 0, 0, 0}
	if len(numbers) > 1 {
		form[1] = 3
	}
	return slices.Insert(numbersElement("para", numbers...), 8, form...)
}
