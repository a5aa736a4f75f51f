package predictive

import (
	"gvcsr/codec/imageset/internal/colour"
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/entropy"
)

// Each table has its offset in the prior, and its three dimensions. All are part of the format.
var (
	termsByArea       = entropy.NewTable(11188, 4, areas, maxTerms)
	termsByNear       = entropy.NewTable(11296, 3, 1, maxTerms)
	atomByKind        = entropy.NewTable(11305, 4, maxTerms, lumaAtoms)
	atomByNear        = entropy.NewTable(11425, lumaAtoms+1, 1, lumaAtoms)
	termSizeByAtom    = entropy.NewTable(11535, lumaAtoms, 1, termBits)
	termSizeByArea    = entropy.NewTable(11615, areas, 1, termBits)
	termSign          = entropy.NewTable(11687, lumaAtoms, 3, 1)
	basisTurn         = entropy.NewTable(11717, 1, 1, colour.TurnBits)
	guessedByNear     = entropy.NewTable(11723, 3, areas, 1)
	guessedByVotes    = entropy.NewTable(11750, shares, shares, 1)
	likelyByKind      = entropy.NewTable(11814, 4, 1, likelyModes)
	likelyByArea      = entropy.NewTable(11846, 2, areas, likelyModes)
	likelyByTag       = entropy.NewTable(11990, tags, shares, 1)
	likelyByVotes     = entropy.NewTable(12118, shares, shares, 3)
	unlikelyByNode    = entropy.NewTable(12310, 64, 1, 1)
	unlikelyByVotes   = entropy.NewTable(12374, 6, 9, 1)
	unlikelyByNear    = entropy.NewTable(12428, 6, 4, 1)
	unlikelyShared    = entropy.NewTable(12452, 1, 1, 1)
	interByNeighbours = entropy.NewTable(12453, 3, 1, 1)
	interByArea       = entropy.NewTable(12456, areas, 1, 1)
	interByLuma       = entropy.NewTable(12465, 4, 1, 1)
	borrowsByArea     = entropy.NewTable(12469, 2, areas, 1)
	borrowsByNear     = entropy.NewTable(12487, 2, 3, 1)
	mergeByNeighbours = entropy.NewTable(12493, 3, 3, 1)
	mergeByArea       = entropy.NewTable(12502, areas, 1, 1)
	candidateByArea   = entropy.NewTable(12511, areas, 1, maxCandidates)
	candidateByCount  = entropy.NewTable(12583, maxCandidates+1, 1, maxCandidates)
	optionByArea      = entropy.NewTable(12655, 3, areas, 1)
	optionByNeighbour = entropy.NewTable(12682, 3, 3, 1)
	referenceByNear   = entropy.NewTable(12691, 2, container.MaxLinks+1, container.MaxLinks)
	referenceBySlot   = entropy.NewTable(12835, 2, container.MaxLinks, container.MaxLinks)
	guessBySlot       = entropy.NewTable(12963, 2, 1, 1)
	vectorByAxis      = entropy.NewTable(12965, 2, 7, vectorBits)
	vectorByArea      = entropy.NewTable(13147, 2, areas, vectorBits)
	vectorSign        = entropy.NewTable(13381, 2, 3, 1)
	cutByShape        = entropy.NewTable(13387, 2*maxHalvings, areas, 4)
	cutByFineness     = entropy.NewTable(13603, 5, 5, 5)
	cutByBusy         = entropy.NewTable(13728, areas, 8, 4)
	cutByElongation   = entropy.NewTable(14016, 5, 3, 5)
	cutByLuma         = entropy.NewTable(14091, 5, 5, 5)
	cutByEdges        = entropy.NewTable(14216, 4, 4, 5)
	weightingByPart   = entropy.NewTable(14296, 2, 1, weightingBits)
	anyFocus          = entropy.NewTable(14316, 1, 1, 1)
	focusByTap        = entropy.NewTable(14317, focusReach, 1, focusBits)
	anyNotch          = entropy.NewTable(14359, 1, 1, 1)
	notchChange       = entropy.NewTable(14360, 3, 1, notchBits)
	anyToolOff        = entropy.NewTable(14372, 1, 1, 1)
	cutMixers         = entropy.NewTable(14373, cutQuestions, 1, entropy.MixerWeights)
)

// contextCount is the number of weights in a prior.
const contextCount = 14383
