package format

// ContextCount is the number of contexts, and so of the weights in a prior.
const ContextCount = 14383

// This is the layout of a prior. Each table has its offset and its three dimensions, and ends where the next
// begins. All the numbers are part of the format.
var (
	// The mixers' weights for the block and level networks.
	blockMixers = NewTable(0, 32, 1, 2)
	levelMixers = NewTable(64, 16, 1, 2)

	// The last position.
	lastBySide    = NewTable(96, 20, 9, 10)
	lastByClass   = NewTable(1896, 4, 8, 10)
	lastByBusy    = NewTable(2216, 15, 5, 10)
	lastByTexture = NewTable(2966, 28, 5, 10)
	lastByOther   = NewTable(4366, 10, 7, 10)
	lastSuffix    = NewTable(5066, 10, 1, 1)

	// Levels.
	levelByBand     = NewTable(5076, 36, 12, 4)
	levelByEdge     = NewTable(6804, 8, 12, 4)
	levelByGrades   = NewTable(7188, 20, 10, 4)
	levelByBusy     = NewTable(7988, 15, 1, 4)
	levelByTemplate = NewTable(8048, 32, 8, 4)
	levelByActivity = NewTable(9072, 14, 16, 4)
	levelEscape     = NewTable(9968, 16, 1, 14)
	signByGrade     = NewTable(10192, 8, 10, 1)
	signByBand      = NewTable(10272, 4, 9, 12)

	// Whether there is a residual, and its basis.
	codedByArea    = NewTable(10704, 8, 9, 1)
	codedByBusy    = NewTable(10776, 2, 15, 1)
	codedByTexture = NewTable(10806, 2, 14, 9)
	basisByClass   = NewTable(11058, 8, 1, 5)
	basisByArea    = NewTable(11098, 2, 9, 5)

	// Sparse codes.
	termsByArea    = NewTable(11188, 4, 9, 3)
	termsByNear    = NewTable(11296, 3, 1, 3)
	atomByKind     = NewTable(11305, 4, 3, 10)
	atomByNear     = NewTable(11425, 11, 1, 10)
	termSizeByAtom = NewTable(11535, 10, 1, 8)
	termSizeByArea = NewTable(11615, 9, 1, 8)
	termSign       = NewTable(11687, 10, 3, 1)

	// The colour basis.
	colourBasisChange = NewTable(11717, 1, 1, 6)

	// Intra modes.
	learnedByNear     = NewTable(11723, 3, 9, 1)
	learnedByVotes    = NewTable(11750, 8, 8, 1)
	probableByKind    = NewTable(11814, 4, 1, 8)
	probableByArea    = NewTable(11846, 2, 9, 8)
	probableBySupport = NewTable(11990, 16, 8, 1)
	probableByVotes   = NewTable(12118, 8, 8, 3)
	remainingByNode   = NewTable(12310, 64, 1, 1)
	remainingByVotes  = NewTable(12374, 6, 9, 1)
	remainingByNear   = NewTable(12428, 6, 4, 1)
	remainingShared   = NewTable(12452, 1, 1, 1)

	// The kind of prediction.
	interByNeighbours = NewTable(12453, 3, 1, 1)
	interByArea       = NewTable(12456, 9, 1, 1)
	interByLuma       = NewTable(12465, 4, 1, 1)
	cflByArea         = NewTable(12469, 2, 9, 1)
	cflByNear         = NewTable(12487, 2, 3, 1)

	motionContexts = MotionContexts{
		MergeByNeighbours: NewTable(12493, 3, 3, 1),
		MergeByArea:       NewTable(12502, 9, 1, 1),
		CandidateByArea:   NewTable(12511, 9, 1, 8),
		CandidateByCount:  NewTable(12583, 9, 1, 8),
		FlagByArea:        NewTable(12655, 3, 9, 1),
		FlagByNeighbours:  NewTable(12682, 3, 3, 1),
		ReferenceByNear:   NewTable(12691, 2, 9, 8),
		ReferenceBySlot:   NewTable(12835, 2, 8, 8),
		PredictorBySlot:   NewTable(12963, 2, 1, 1),
		VectorByAxis:      NewTable(12965, 2, 7, 13),
		VectorByArea:      NewTable(13147, 2, 9, 13),
		VectorSign:        NewTable(13381, 2, 3, 1),
	}

	// Splits.
	splitByShape      = NewTable(13387, 6, 9, 4)
	splitByFineness   = NewTable(13603, 5, 5, 5)
	splitByBusy       = NewTable(13728, 9, 8, 4)
	splitByElongation = NewTable(14016, 5, 3, 5)
	splitByLuma       = NewTable(14091, 5, 5, 5)
	splitByEdges      = NewTable(14216, 4, 4, 5)

	// References' settings.
	weightingByPart      = NewTable(14296, 2, 1, 10)
	anyReferenceFilter   = NewTable(14316, 1, 1, 1)
	referenceFilterByTap = NewTable(14317, 6, 1, 7)

	// The preamble.
	anyDeltaQP    = NewTable(14359, 1, 1, 1)
	deltaQPChange = NewTable(14360, 3, 1, 4)
	anyToolOff    = NewTable(14372, 1, 1, 1)

	// The mixers' weights for the split network.
	splitMixers = NewTable(14373, 5, 1, 2)
)
