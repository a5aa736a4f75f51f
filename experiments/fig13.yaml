title: "Figure 13: image-set compression"
description: >-
  Each set is really encoded and decoded, and every byte counts. "Restricted" HEVC is the paper's
  configuration: blocks of at most 16×16, no deblocking and no sample adaptive offset.
  Leuven and graf are not in the paper, and our codec was tuned on crops of them.
kind: sets
test: [castle-entry, fountain, herzjesu, leuven, graf]
anchor: hevc-inter-restricted

methods:
  jpeg: {}
  jpeg2000: {}
  hevc-intra-restricted: {}
  hevc-inter-restricted: {}
  3d-spiht: {}
  sift-like: {}
  dense-like: {}
  set-paper: {settings: [10, 14, 20, 28, 40]}
  hevc-intra: {origin: control}
  hevc-inter: {origin: control}
  set-predictive: {settings: [20, 30, 46, 75, 125]}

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
  - text: The paper's scheme is competitive with the SIFT and Dense set coders (within 0.5 dB)
    <<: *paper
    against: [sift-like, dense-like]
    margin: -0.5
  - text: At high rates (35 to 38 dB), the paper's scheme beats the SIFT and Dense set coders
    <<: *paper
    against: [sift-like, dense-like]
    measure: bd-rate
    psnr_range: [35, 38]

  - text: Predictive mode saves at least 10% on restricted HEVC inter, as the mean of the paper's sets
    source: this project
    <<: &saving
      method: set-predictive
      against: hevc-inter-restricted
      measure: bd-rate
      psnr_range: [30, 38]
      panels: *sets
    mean: true
    margin: 10
  - text: Predictive mode needs no more bits than restricted HEVC inter on any of the paper's sets
    source: this project
    <<: *saving
  - text: Predictive mode saves at least 20% on unrestricted HEVC inter, as the mean of the paper's sets
    source: this project
    <<: *saving
    against: hevc-inter
    mean: true
    margin: 20

fallback:
  test: sample-views
  crop: 192
  images: 3
quick:
  test: fountain
  crop: 96
  images: 2
