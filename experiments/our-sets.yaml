extends: fig13.yaml
title: The predictive set codec beside the strongest rivals
description: >-
  Figure 13 with this project's codec and with modern ones. Each set is really encoded and decoded,
  and every byte counts. Our codec was tuned on crops of leuven and graf, which are not in the paper.

methods:
  set-paper-beam: {origin: control, settings: &steps [10, 14, 20, 28, 40, 64]}
  set-paper-dct: {label: GVCSR set codec with the DCT, origin: control, settings: *steps}
  hevc-intra: {origin: control}
  hevc-inter: {origin: control}
  x265-crf: {origin: control}
  av1: {origin: control}
  set-predictive: {settings: [20, 30, 46, 75, 125]}

figures:
  - {methods: [av1, x265-crf, hevc-inter, sift-like, set-predictive], anchor: av1}
  - name: our-sets-paper-mode
    title: Where the paper's scheme loses
    methods: [set-paper, set-paper-beam, set-paper-dct, jpeg2000, hevc-inter-restricted]
    anchor: set-paper-dct

claims:
  - text: Predictive mode needs fewer bits than AV1 and than x265 with CRF and B-frames, on each of the paper's sets
    <<: &ours
      source: this project
      method: set-predictive
      measure: bd-rate
      panels: &sets [castle-entry, fountain, herzjesu]
    against: [av1, x265-crf]
  - text: Predictive mode needs fewer bits than the SIFT-like and Dense-like coders
    <<: *ours
    against: [sift-like, dense-like]
  - text: By each set's worst image too, predictive mode needs fewer bits than all four
    <<: *ours
    against: [av1, x265-crf, sift-like, dense-like]
    psnr: worst
  - text: With the beam in place of Algorithm 1, the paper's scheme beats a fixed DCT
    source: this project
    method: set-paper-beam
    against: set-paper-dct
    panels: *sets

quick:
  only: [hevc-inter-restricted, set-paper-beam, set-paper-dct, hevc-intra, hevc-inter, x265-crf, av1, set-predictive]
