package datasets

import "slices"

// Info describes a dataset. For a folder that the catalogue does not know, only Name is set.
type Info struct {
	Name    string
	Title   string
	Credit  string
	Terms   string
	Address string // where it is published
	Count   int    // images in the whole dataset

	Bundled   bool // part of the program
	Synthetic bool // rendered, not photographed
	Fetchable bool // Fetch can download it
}

// Names of the bundled datasets.
const (
	SampleTrain = "sample-train"
	SampleTest  = "sample-test"
	SampleSix   = "sample-six"
	SampleViews = "sample-views"
)

// Catalogue returns the datasets that are known by name.
func Catalogue() []Info {
	strecha := func(name, title string, count int) Info {
		return Info{
			Name: name, Title: title, Count: count, Credit: "Strecha et al., CVPR 2008", Terms: "research use",
			Address: "https://github.com/openMVG/SfM_quality_evaluation",
		}
	}
	oxford := func(name, title string) Info {
		return Info{
			Name: name, Title: title, Count: 6, Credit: "Mikolajczyk et al., IJCV 2005", Terms: "no licence stated",
			Address: "https://www.robots.ox.ac.uk/~vgg/research/affine/",
		}
	}
	return []Info{
		{
			Name: SampleTrain, Title: "Bundled training photos", Count: 7, Bundled: true, Terms: "CC0",
			Credit: "Stefan van der Walt, CC0Textures, linolafett and wesaturate.com",
		},
		{
			Name: SampleTest, Title: "Bundled test photos", Count: 3, Bundled: true, Terms: "CC0 and public domain",
			Credit: "NASA, Lav Varshney and Rachel Michetti",
		},
		{
			Name: SampleSix, Title: "Bundled test photos, enough for verdicts", Count: 6, Bundled: true,
			Credit: "NASA, Lav Varshney, Rachel Michetti, SpaceX and public-domain-image.com",
			Terms:  "CC0 and public domain",
		},
		{
			Name: SampleViews, Title: "Synthetic views of a bundled photo", Count: len(cameras),
			Bundled: true, Synthetic: true, Credit: "Rachel Michetti", Terms: "CC0",
		},
		{
			Name: "kodak", Title: "Kodak Lossless True Color Image Suite", Count: 24, Fetchable: true,
			Credit: "Eastman Kodak", Terms: "said to be unrestricted; no formal licence",
			Address: "https://r0k.us/graphics/kodak/kodak/",
		},
		{
			Name: "csiq", Title: "CSIQ source images", Count: 30, Fetchable: true,
			Credit: "Larson and Chandler", Terms: "no licence stated", Address: "https://s2.smu.edu/~eclarson/csiq/",
		},
		{
			Name: "gb82", Title: "GB82 image set", Count: 20,
			Credit: "Gianni Rosato", Terms: "CC0", Address: "https://github.com/gianni-rosato/gb82-image-set",
		},
		strecha("castle-entry", "Castle entry, 768×512", 10),
		strecha("fountain", "Fountain, 768×512", 11),
		strecha("herzjesu", "Herz-Jesu, 768×512", 8),
		strecha("fountain-colour", "Fountain in colour, 768×512", 5),
		strecha("fountain-full", "Fountain views 4 and 5, 3072×2048", 2),
		oxford("graf", "Graffiti, changing viewpoint"),
		oxford("leuven", "Leuven, changing light"),
		{
			Name: "banana", Title: "An object from several sides, 768×512", Count: 5,
			Credit: "Piero Toffanin", Terms: "MIT", Address: "https://github.com/pierotofy/dataset_banana",
		},
		{
			Name: "beach", Title: "Brighton Beach from a drone, 768×512", Count: 5,
			Credit: "Piero Toffanin", Terms: "BSD",
			Address: "https://github.com/pierotofy/drone_dataset_brighton_beach",
		},
		{
			Name: "street", Title: "Along a street in Lund, 768×512", Count: 5,
			Credit: "OpenSfM's data/lund", Terms: "BSD", Address: "https://github.com/mapillary/OpenSfM",
		},
		{
			Name: "pngsuite", Title: "PngSuite, the valid files", Count: 161,
			Credit: "Willem van Schaik", Terms: "permissive", Address: "http://www.schaik.com/pngsuite/",
		},
		{
			Name: "exif", Title: "One photo in the eight EXIF orientations", Count: 8,
			Credit: "Dave Perrett", Terms: "MIT", Address: "https://github.com/recurser/exif-orientation-examples",
		},
	}
}

func lookUp(name string) (Info, bool) {
	all := Catalogue()
	if i := slices.IndexFunc(all, func(info Info) bool { return info.Name == name }); i >= 0 {
		return all[i], true
	}
	return Info{Name: name}, false
}
