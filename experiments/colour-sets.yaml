title: Colour photo sets
description: >-
  Each set is really encoded and decoded in RGB, and every byte counts. AV1 and x265 code it as a
  sequence in 10-bit 4:4:4 on the set's principal colour axes, so that they minimise the error in RGB as ours does.
notes: Our codec was developed on banana, beach and street, and not on fountain-colour.
kind: sets
colour: true
test: [fountain-colour, banana, beach, street]
anchor: av1
psnr: pooled

panels:
  - {test: fountain-colour}
  - {test: banana, crop: 256}
  - {test: beach, crop: 256}
  - {test: street, crop: 256}

methods:
  av1: {settings: [22, 34, 45, 55]}
  x265-crf: {settings: [17, 23, 29, 35]}
  set-predictive: {settings: [16, 31, 60, 115]}

claims:
  - text: In colour, predictive mode needs fewer bits than AV1 on each set
    <<: &ours {source: this project, method: set-predictive, measure: bd-rate}
    against: av1
  - text: In colour, predictive mode needs fewer bits than x265 with CRF and B-frames on each set
    <<: *ours
    against: x265-crf
  - text: Judged by each set's worst image, predictive mode still needs fewer bits than AV1 and x265
    <<: *ours
    against: [av1, x265-crf]
    psnr: worst

fallback:
  test: sample-views
  panels: null
  crop: 128
  images: 3
quick:
  test: banana
  panels: null
  crop: 64
  images: 2
