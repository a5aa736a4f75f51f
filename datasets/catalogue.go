package datasets

import (
	"cmp"
	"slices"
)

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

	source source // of a pinned dataset, whose files pins.csv lists
}

// A source is a repository on GitHub, at one commit.
type source struct {
	repository, commit string
	recipe             *recipe // nil if the files are kept as they are
	publishersNames    bool    // the dataset's files have the names and bytes that its publisher gives them
}

func (s source) place(p pin) string { return s.repository + "/" + s.commit + "/" + p.path }

// CSIQFull names the publisher's 30 CSIQ images. Their archive has no known checksum, so they are not pinned.
const CSIQFull = "csiq-full"

// Names of the bundled datasets.
const (
	SampleTrain = "sample-train"
	SampleTest  = "sample-test"
	SampleSix   = "sample-six"
	SampleViews = "sample-views"
)

// Catalogue returns the datasets that are known by name.
func Catalogue() []Info {
	return slices.Concat(bundledSets, pinnedSets(), otherSets)
}

var bundledSets = []Info{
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
}

func pinnedSets() []Info {
	strecha := func(name, title string, r *recipe) Info {
		return Info{
			Name: name, Title: title, Credit: "Strecha et al., CVPR 2008", Terms: "research use",
			source: source{
				repository: "openMVG/SfM_quality_evaluation", commit: "348a981ef51112e9848acfb20004f4ed6fbc6ce3",
				recipe: r,
			},
		}
	}
	oxford := func(name, title string) Info {
		return Info{
			Name: name, Title: title, Credit: "Mikolajczyk et al., IJCV 2005", Terms: "no licence stated",
			Address: "https://www.robots.ox.ac.uk/~vgg/research/affine/",
			source: source{
				repository: "openMVG/Features_Repeatability", commit: "69c4062485aa2e9135f65c93069342cd049cf321",
				recipe: greyPhoto,
			},
		}
	}
	sets := []Info{
		{
			Name: "kodak", Title: "Kodak Lossless True Color Image Suite",
			Credit: "Eastman Kodak", Terms: "said to be unrestricted; no formal licence",
			Address: "https://r0k.us/graphics/kodak/kodak/",
			source: source{
				repository: "MohamedBakrAli/Kodak-Lossless-True-Color-Image-Suite",
				commit:     "dd2e1105fe8d9afe1120cd7e4c0e5e41f509a81b", publishersNames: true,
			},
		},
		{
			Name: "csiq", Title: "Seven of the 30 CSIQ source images",
			Credit: "Larson and Chandler", Terms: "no licence stated", Address: csiqAddress,
			source: source{
				repository: "thisisgaara/CUDA_MAD_Integralimage", commit: "cd75c70a38e9b89aa692bb4668abde09947ca953",
			},
		},
		{
			Name: "gb82", Title: "20 photos of the GB82 image set", Credit: "Gianni Rosato", Terms: "CC0",
			source: source{
				repository: "gianni-rosato/gb82-image-set", commit: "502f9f94cb73d1ad5c89ce06fe6b100d0a27df8f",
			},
		},
		{
			Name: "clic", Title: "35 photos of CLIC 2025, halved",
			Credit: "Challenge on Learned Image Compression 2025, from Unsplash", Terms: "Unsplash licence",
			Address: "https://clic2025.compression.cc/",
			source: source{
				repository: "imazen/codec-corpus", commit: "55decfe826d350815e3af3b5ac69b882fb2943d3",
				recipe: halvedPhoto,
			},
		},
		strecha("castle-entry", "Castle entry, grey, 768×512", greyView),
		strecha("fountain", "Fountain, grey, 768×512", greyView),
		strecha("herzjesu", "Herz-Jesu, grey, 768×512", greyView),
		strecha("fountain-colour", "Fountain views 2 to 9 in colour, 768×512", colourView),
		strecha("fountain-full", "Fountain views 4 and 5, 3072×2048", nil),
		oxford("graf", "Graffiti, changing viewpoint"),
		oxford("leuven", "Leuven, changing light"),
		{
			Name: "banana", Title: "An object from several sides, 768×512", Credit: "Piero Toffanin", Terms: "MIT",
			source: source{
				repository: "pierotofy/dataset_banana", commit: "2778294e4a73aec8f37747e0d2edfc4cb38b23a6",
				recipe: colourView,
			},
		},
		{
			Name: "beach", Title: "Brighton Beach from a drone, 768×512", Credit: "Piero Toffanin", Terms: "BSD",
			source: source{
				repository: "pierotofy/drone_dataset_brighton_beach",
				commit:     "9506a9bf09c9678b7d0b80b014af5b606c8a7255", recipe: colourView,
			},
		},
		{
			Name: "street", Title: "Along a street in Lund, 768×512", Credit: "OpenSfM's data/lund", Terms: "BSD",
			source: source{
				repository: "mapillary/OpenSfM", commit: "238744cdf3b5d50149c50d136a87f7fea25ad5cd",
				recipe: colourView,
			},
		},
	}
	for i := range sets {
		info := &sets[i]
		info.Fetchable = true
		info.Address = cmp.Or(info.Address, "https://github.com/"+info.source.repository)
		for _, p := range pins()[info.Name] {
			if p.grey != "" {
				info.Count++
			}
		}
	}
	return sets
}

const csiqAddress = "https://s2.smu.edu/~eclarson/csiq/"

var otherSets = []Info{
	{
		Name: CSIQFull, Title: "All 30 CSIQ source images, from the publisher", Count: 30, Fetchable: true,
		Credit: "Larson and Chandler", Terms: "no licence stated", Address: csiqAddress,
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

func lookUp(name string) (Info, bool) {
	all := Catalogue()
	if i := slices.IndexFunc(all, func(info Info) bool { return info.Name == name }); i >= 0 {
		return all[i], true
	}
	return Info{Name: name}, false
}
