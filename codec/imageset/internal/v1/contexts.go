package v1

import "gvcsr/codec/imageset/internal/format"

// contextCount is the number of contexts, and so of the weights in a prior.
const contextCount = 17956

// This is the layout of a prior. Each table has its offset and its three dimensions, and ends where the next
// begins. All the numbers are part of the format.
var (
	// The last position.
	lastBySide    = format.NewTable(0, 10, 9, 10)
	lastByClass   = format.NewTable(900, 4, 7, 10)
	lastByBusy    = format.NewTable(1180, 15, 5, 10)
	lastByTexture = format.NewTable(1930, 28, 5, 10)
	lastByOther   = format.NewTable(3330, 10, 7, 10)
	lastSuffix    = format.NewTable(4030, 10, 1, 1)

	// Levels.
	levelByBand     = format.NewTable(4040, 36, 12, 4)
	levelByEdge     = format.NewTable(5768, 7, 12, 4)
	levelByGrades   = format.NewTable(6104, 20, 10, 4)
	levelByBusy     = format.NewTable(6904, 15, 1, 4)
	levelByTemplate = format.NewTable(6964, 32, 8, 4)
	levelByActivity = format.NewTable(7988, 14, 16, 4)
	levelEscape     = format.NewTable(8884, 16, 1, 14)
	signByGrade     = format.NewTable(9108, 7, 10, 1)
	signByBand      = format.NewTable(9178, 4, 9, 12)

	// The kind of residual.
	codedByArea    = format.NewTable(9610, 7, 9, 1)
	codedByBusy    = format.NewTable(9673, 2, 15, 1)
	codedByTexture = format.NewTable(9703, 2, 14, 9)
	tiledByArea    = format.NewTable(9955, 7, 9, 1)
	tiledByTexture = format.NewTable(10018, 2, 14, 1)
	basisByClass   = format.NewTable(10046, 7, 1, 5)
	basisByArea    = format.NewTable(10081, 2, 9, 5)

	// Tiles.
	countByBefore  = format.NewTable(10171, 4, 6, 24)
	countByTexture = format.NewTable(10747, 2, 14, 24)
	countByBusy    = format.NewTable(11419, 15, 1, 24)
	atomByNode     = format.NewTable(11779, 512, 1, 1)
	atomByClass    = format.NewTable(12291, 7, 512, 1)
	atomByOrder    = format.NewTable(15875, 10, 9, 2)
	sizeByAtom     = format.NewTable(16055, 10, 1, 13)
	sizeByCrowd    = format.NewTable(16185, 5, 2, 13)

	// The kind of prediction.
	interByNeighbours = format.NewTable(16315, 3, 1, 1)
	interByArea       = format.NewTable(16318, 9, 1, 1)

	// Intra modes.
	probableByKind = format.NewTable(16327, 4, 1, 6)
	probableByArea = format.NewTable(16351, 2, 9, 6)
	modeShared     = format.NewTable(16459, 1, 1, 2)
	modeByNode     = format.NewTable(16461, 64, 1, 1)

	motionContexts = format.MotionContexts{
		MergeByNeighbours: format.NewTable(16525, 3, 3, 1),
		MergeByArea:       format.NewTable(16534, 9, 1, 1),
		CandidateByArea:   format.NewTable(16543, 9, 1, 8),
		CandidateByCount:  format.NewTable(16615, 9, 1, 8),
		FlagByArea:        format.NewTable(16687, 3, 9, 1),
		FlagByNeighbours:  format.NewTable(16714, 3, 3, 1),
		ReferenceByNear:   format.NewTable(16723, 2, 9, 8),
		ReferenceBySlot:   format.NewTable(16867, 2, 8, 8),
		PredictorBySlot:   format.NewTable(16995, 2, 1, 1),
		VectorByAxis:      format.NewTable(16997, 2, 7, 13),
		VectorByArea:      format.NewTable(17179, 2, 9, 13),
		VectorSign:        format.NewTable(17413, 2, 3, 1),
	}

	// Splits.
	splitByShape      = format.NewTable(17419, 4, 9, 3)
	splitByFineness   = format.NewTable(17527, 5, 5, 3)
	splitByBusy       = format.NewTable(17602, 9, 8, 3)
	splitByElongation = format.NewTable(17818, 5, 1, 3)

	// References' settings.
	weightingByPart = format.NewTable(17833, 2, 1, 10)

	// Wiener filters.
	wienerCount = format.NewTable(17853, 1, 1, 12)
	wienerTaps  = format.NewTable(17865, 13, 1, 7)
)
