title: Colour photo sets
description: >-
  Each set is really encoded and decoded in RGB, and every byte counts. AV1 and x265 code it as a
  sequence in 10-bit full-range BT.709 4:4:4, so that the conversion costs them nothing.
notes: Our codec was developed on banana, beach and street, and not on fountain-colour.
kind: sets
colour: true
test: [banana, beach, street, fountain-colour]
anchor: av1
psnr: pooled

methods:
  av1: {settings: [24, 36, 48, 58]}
  x265-crf: {settings: [18, 24, 31, 38]}
  set-predictive: {settings: [15, 26, 46, 80, 140]}

claims:
  - text: In colour, predictive mode needs fewer bits than AV1 on each set
    <<: &ours {source: this project, method: set-predictive, measure: bd-rate}
    against: av1
  - text: In colour, predictive mode needs fewer bits than x265 with CRF and B-frames on each set
    <<: *ours
    against: x265-crf
  - text: By each set's worst image too, predictive mode needs fewer bits than both
    <<: *ours
    against: [av1, x265-crf]
    psnr: worst

fallback:
  test: sample-views
  crop: 128
  images: 3
quick:
  test: banana
  crop: 64
  images: 2
