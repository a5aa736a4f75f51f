package residual

import (
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

// Each table has its offset in the prior, and its three dimensions. All are part of the format.
var (
	lastBySide     = entropy.NewTable(0, 2*5, areas, groups)
	lastByOrigin   = entropy.NewTable(900, 2*2, origins, groups)
	lastByBusy     = entropy.NewTable(1180, busies, 5, groups)
	lastByTexture  = entropy.NewTable(1930, 2*textures, 5, groups)
	lastByOther    = entropy.NewTable(3330, groups, 7, groups)
	lastOffset     = entropy.NewTable(4030, groups, 1, 1)
	levelByBand    = entropy.NewTable(4040, 2*2*areas, bands, bins)
	levelByEdge    = entropy.NewTable(5768, origins, 4*3, bins)
	levelByGrades  = entropy.NewTable(6104, 2*grades, grades, bins)
	levelByBusy    = entropy.NewTable(6904, busies, 1, bins)
	levelByNear    = entropy.NewTable(6964, 2*16, 8, bins)
	levelByHeat    = entropy.NewTable(7988, 2*counts, heats, bins)
	levelBeyond    = entropy.NewTable(8884, heats, 1, escapeBits)
	signByGrade    = entropy.NewTable(9108, origins, grades, 1)
	signByBand     = entropy.NewTable(9178, 2*2, areas, bands)
	codedByArea    = entropy.NewTable(9610, origins, areas, 1)
	codedByBusy    = entropy.NewTable(9673, 2, busies, 1)
	codedByTexture = entropy.NewTable(9703, 2, textures, areas)
	tiledByArea    = entropy.NewTable(9955, origins, areas, 1)
	tiledByTexture = entropy.NewTable(10018, 2, textures, 1)
	basisByOrigin  = entropy.NewTable(10046, origins, 1, transform.Bases)
	basisByArea    = entropy.NewTable(10081, 2, areas, transform.Bases)
	countByBefore  = entropy.NewTable(10171, 2*2, crowds+1, maxAtoms)
	countByTexture = entropy.NewTable(10747, 2, textures, maxAtoms)
	countByBusy    = entropy.NewTable(11419, busies, 1, maxAtoms)
	atomByNode     = entropy.NewTable(11779, Atoms, 1, 1)
	atomByOrigin   = entropy.NewTable(12291, origins, Atoms, 1)
	atomByOrder    = entropy.NewTable(15875, 2*crowds, atomBits, 2)
	sizeByAtom     = entropy.NewTable(16055, atomBits+1, 1, tileLevelBits)
	sizeByCrowd    = entropy.NewTable(16185, crowds, 2, tileLevelBits)
)
