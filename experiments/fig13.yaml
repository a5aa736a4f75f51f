title: "Figure 13: image-set compression"
description: >-
  Each set is really encoded and decoded, and every byte counts. "Restricted" HEVC is the paper's
  configuration: blocks of at most 16×16, no deblocking and no sample adaptive offset.
  SIFT-like and Dense-like are our stand-ins for the paper's rivals. Leuven and graf are not in the paper, and our codec was tuned on crops of them.
kind: sets
test: [castle-entry, fountain, herzjesu, leuven, graf]
anchor: hevc-inter-restricted
psnr: pooled # the mean PSNR would reward a codec for uneven quality

methods:
  jpeg: {}
  jpeg2000: {}
  hevc-intra-restricted: {}
  hevc-inter-restricted: {}
  3d-spiht: {}
  sift-like: {}
  dense-like: {}
  set-paper: {settings: &steps [10, 14, 20, 28, 40, 64]}
  set-paper-beam: {origin: control, settings: *steps}
  set-paper-dct: {label: GVCSR set codec with the DCT, origin: control, settings: *steps}
  hevc-intra: {origin: control}
  hevc-inter: {origin: control}
  x265-crf: {origin: control}
  av1: {origin: control}
  set-predictive: {settings: [20, 30, 46, 75, 125]}

figures:
  - methods: [jpeg, jpeg2000, hevc-intra-restricted, hevc-inter-restricted, 3d-spiht, sift-like, dense-like, set-paper]
  - name: fig13-ours
    title: The predictive set codec beside the strongest rivals
    methods: [av1, x265-crf, hevc-inter, sift-like, set-predictive]
    anchor: av1
  - name: fig13-paper-mode
    title: Where the paper's scheme loses
    methods: [set-paper, set-paper-beam, set-paper-dct, jpeg2000, hevc-inter-restricted]
    anchor: set-paper-dct

claims:
  - text: The paper's scheme beats JPEG
    <<: &paper
      source: paper, IV-B
      method: set-paper
      panels: &sets [castle-entry, fountain, herzjesu]
    against: jpeg
  - text: The paper's scheme beats JPEG 2000 and HEVC intra
    <<: *paper
    against: [jpeg2000, hevc-intra-restricted]
  - text: The paper's scheme beats 3D-SPIHT
    <<: *paper
    against: 3d-spiht
  - text: The paper's scheme beats HEVC inter
    <<: *paper
    against: hevc-inter-restricted
  - text: The paper's scheme is competitive with our stand-ins for the SIFT and Dense set coders (taken as within 0.5 dB)
    <<: *paper
    against: [sift-like, dense-like]
    margin: -0.5
  - text: At high rates (35 to 38 dB), the paper's scheme beats our stand-ins for the SIFT and Dense set coders
    <<: *paper
    against: [sift-like, dense-like]
    measure: bd-rate
    psnr_range: [35, 38]

  - text: Predictive mode needs fewer bits than AV1 and than x265 with CRF and B-frames, on each of the paper's sets
    <<: &ours
      source: this project
      method: set-predictive
      measure: bd-rate
      panels: *sets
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

fallback:
  test: sample-views
  crop: 192
  images: 3
quick:
  test: fountain
  crop: 96
  images: 2
