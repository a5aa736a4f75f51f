title: What each tool of the set codec gives and costs
description: >-
  Predictive mode codes grey stills and sets with each of its tools switched off in turn. The BD-rate says
  how much the files grow without that tool. The time is processor time on one core, to encode and decode.
notes: The curve "None of the four" has the tools mixing, filter, intra and atoms all switched off.
kind: sets
test: [gb82, street, banana]
anchor: all-tools
psnr: pooled
plots: [rate-distortion, quality-time]

panels:
  - {label: gb82 stills, test: gb82, stills: true, psnr: mean, images: 5, crop: 320}
  - {test: street, images: 3, crop: 384}
  - {test: banana, images: 3, crop: 384}

methods:
  all-tools: &codec {codec: set-predictive, label: All tools, settings: [15, 27, 48, 86]}
  no-mixing: {<<: *codec, label: No mixing, params: {without: mixing}}
  no-filter: {<<: *codec, label: No filter, params: {without: filter}}
  no-intra: {<<: *codec, label: No intra, params: {without: intra}}
  no-atoms: {<<: *codec, label: No atoms, params: {without: atoms}}
  no-pruning: {<<: *codec, label: No pruning, params: {without: pruning}}
  no-sharpness: {<<: *codec, label: No sharpness, params: {without: sharpness}}
  no-local-steps: {<<: *codec, label: No local-steps, params: {without: local-steps}}
  no-learning: {<<: *codec, label: None of the four, params: {without: [mixing, filter, intra, atoms]}}

fallback:
  test: sample-views
  panels: null
  crop: 96
  images: 2
quick:
  test: street
  panels: null
  crop: 48
  images: 2
