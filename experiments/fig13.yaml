title: "Figure 13: image-set compression"
description: >-
  Each set is really encoded and decoded, and every byte counts. "Restricted" HEVC is the paper's
  configuration: blocks of at most 16×16, no deblocking and no sample adaptive offset.
  SIFT-like and Dense-like are our stand-ins for the paper's rivals. Leuven and graf are not in the paper.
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
  set-paper: {settings: [10, 14, 20, 28, 40, 64]}

claims:
  - text: The paper's scheme beats JPEG
    <<: &paper
      source: paper, IV-B
      method: set-paper
      panels: [castle-entry, fountain, herzjesu]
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

fallback:
  test: sample-views
  crop: 192
  images: 3
quick:
  test: fountain
  crop: 96
  images: 2
