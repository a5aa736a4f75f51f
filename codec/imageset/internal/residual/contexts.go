package residual

import (
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

// Each table has its offset in the prior, and its three dimensions. All are part of the format.
var (
	blockMixers    = entropy.NewTable(0, BlockOutputs, 1, entropy.MixerWeights)
	levelMixers    = entropy.NewTable(64, LevelOutputs, 1, entropy.MixerWeights)
	lastBySide     = entropy.NewTable(96, 2*2*5, areas, groups)
	lastByOrigin   = entropy.NewTable(1896, 2*2, origins, groups)
	lastByBusy     = entropy.NewTable(2216, busies, 5, groups)
	lastByTexture  = entropy.NewTable(2966, 2*textures, 5, groups)
	lastByOther    = entropy.NewTable(4366, groups, 7, groups)
	lastOffset     = entropy.NewTable(5066, groups, 1, 1)
	levelByBand    = entropy.NewTable(5076, 2*2*areas, bands, bins)
	levelByEdge    = entropy.NewTable(6804, origins, 4*3, bins)
	levelByGrades  = entropy.NewTable(7188, 2*grades, grades, bins)
	levelByBusy    = entropy.NewTable(7988, busies, 1, bins)
	levelByNear    = entropy.NewTable(8048, 2*16, 8, bins)
	levelByHeat    = entropy.NewTable(9072, 2*counts, heats, bins)
	levelBeyond    = entropy.NewTable(9968, heats, 1, escapeBits)
	signByGrade    = entropy.NewTable(10192, origins, grades, 1)
	signByBand     = entropy.NewTable(10272, 2*2, areas, bands)
	codedByArea    = entropy.NewTable(10704, origins, areas, 1)
	codedByBusy    = entropy.NewTable(10776, 2, busies, 1)
	codedByTexture = entropy.NewTable(10806, 2, textures, areas)
	basisByOrigin  = entropy.NewTable(11058, origins, 1, transform.Bases)
	basisByArea    = entropy.NewTable(11098, 2, areas, transform.Bases)
)
