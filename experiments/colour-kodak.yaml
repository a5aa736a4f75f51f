title: Single colour images beside published curves
description: >-
  Each Kodak image is encoded and decoded on its own, in RGB. The other curves were measured by others,
  with their own programs, so they are drawn only for the whole of Kodak.
kind: sets
colour: true
stills: true
test: kodak

methods:
  set-predictive: {settings: [15, 27, 48, 86]}

overlays:
  - file: kodak-rgb-published.csv
    dataset: kodak
    colour: true
    credit: >-
      The other curves were published by CompressAI (InterDigital, BSD-3-Clause-Clear), in duanzhiihao/lossy-vae,
      and by Orange with Cool-chic. ELIC's points are those of its authors.

fallback:
  test: sample-test
  crop: 128
quick:
  crop: 64
  images: 2
