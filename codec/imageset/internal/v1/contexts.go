package v1

import (
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/v1/wiener"
)

// Each table has its offset in the prior, and its three dimensions. All are part of the format.
var (
	interByNeighbours = entropy.NewTable(16315, 3, 1, 1)
	interByArea       = entropy.NewTable(16318, areas, 1, 1)
	likelyByKind      = entropy.NewTable(16327, 4, 1, likelyModes)
	likelyByArea      = entropy.NewTable(16351, 2, areas, likelyModes)
	modeShared        = entropy.NewTable(16459, 1, 1, 2)
	modeByNode        = entropy.NewTable(16461, 64, 1, 1)
	mergeByNeighbours = entropy.NewTable(16525, 3, 3, 1)
	mergeByArea       = entropy.NewTable(16534, areas, 1, 1)
	candidateByArea   = entropy.NewTable(16543, areas, 1, maxCandidates)
	candidateByCount  = entropy.NewTable(16615, maxCandidates+1, 1, maxCandidates)
	optionByArea      = entropy.NewTable(16687, 3, areas, 1)
	optionByNeighbour = entropy.NewTable(16714, 3, 3, 1)
	referenceByNear   = entropy.NewTable(16723, 2, container.MaxLinks+1, container.MaxLinks)
	referenceBySlot   = entropy.NewTable(16867, 2, container.MaxLinks, container.MaxLinks)
	guessBySlot       = entropy.NewTable(16995, 2, 1, 1)
	vectorByAxis      = entropy.NewTable(16997, 2, 7, vectorBits)
	vectorByArea      = entropy.NewTable(17179, 2, areas, vectorBits)
	vectorSign        = entropy.NewTable(17413, 2, 3, 1)
	cutByShape        = entropy.NewTable(17419, 2*maxHalvings, areas, 3)
	cutByFineness     = entropy.NewTable(17527, 5, 5, 3)
	cutByBusy         = entropy.NewTable(17602, areas, 8, 3)
	cutByElongation   = entropy.NewTable(17818, 5, 1, 3)
	weightingByPart   = entropy.NewTable(17833, 2, 1, weightingBits)
	wienerTaps        = wiener.Features{Count: entropy.NewTable(17853, 1, 1, 12), Tap: entropy.NewTable(17865, 13, 1, 7)}
)

// contextCount is the number of weights in a prior.
const contextCount = 17956
