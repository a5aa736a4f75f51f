title: The predictive set codec beside the strongest rivals
description: >-
  Figure 13's sets, with this project's codec and with modern ones, none of them restricted. Each set is really encoded
  and decoded, and every byte counts. Our codec was tuned on crops of leuven and graf, which are not in the paper.
kind: sets
test: [castle-entry, fountain, herzjesu, leuven, graf]
anchor: av1
psnr: pooled

panels:
  - {test: castle-entry}
  - {test: fountain}
  - {test: herzjesu}
  - {test: leuven, crop: 384, only: &strongest [av1, sift-like, set-predictive]}
  - {test: graf, crop: 384, only: *strongest}

methods:
  av1: {settings: [55, 46, 36, 26]}
  sift-like: &leaves {settings: [42, 37, 33, 28]}
  sift-like-even: {settings: [40, 35, 31, 27]}
  dense-like: *leaves
  set-predictive: {settings: [20, 36, 65, 120]}
  # Figure 13's settings, so that a run takes these from its cache.
  jpeg2000: {}
  hevc-inter-restricted: {settings: [40, 35, 30, 25]}
  set-paper: {settings: [9, 16, 28, 50]}
  set-paper-beam: {settings: &steps [11, 19, 33, 58]}
  set-paper-dct: {label: GVCSR set codec with the DCT, origin: control, settings: *steps}

figures:
  - {methods: [av1, sift-like, sift-like-even, dense-like, set-predictive], anchor: av1}
  - name: our-sets-paper-mode
    title: Where the paper's scheme loses
    methods: [set-paper, set-paper-beam, set-paper-dct, jpeg2000, hevc-inter-restricted]
    panels: &sets [castle-entry, fountain, herzjesu]
    anchor: set-paper-dct

claims:
  - text: Predictive mode needs fewer bits than SIFT-like, its strongest rival, on each of the paper's sets
    <<: &ours {source: this project, method: set-predictive, measure: bd-rate, panels: *sets}
    against: sift-like
  - text: Predictive mode needs fewer bits than Dense-like and AV1
    <<: *ours
    against: [dense-like, av1]
  - text: Judged by each set's worst image, predictive mode still needs fewer bits than these rivals and SIFT-like at one QP
    <<: *ours
    against: [sift-like-even, sift-like, dense-like, av1]
    psnr: worst
  - text: With the beam search in place of Algorithm 1, the paper's scheme beats a fixed DCT
    source: this project
    method: set-paper-beam
    against: set-paper-dct
    panels: *sets

fallback:
  test: sample-views
  panels: null
  crop: 192
  images: 3
quick:
  test: fountain
  panels: null
  crop: 96
  images: 2
