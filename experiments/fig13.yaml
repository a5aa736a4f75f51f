title: "Figure 13: image-set compression"
description: >-
  Each set is really encoded and decoded, and every byte counts. "Restricted" is the paper's configuration
  of HEVC: blocks of at most 16×16, no deblocking and no sample adaptive offset. SIFT-like and Dense-like are
  our stand-ins for the paper's rivals. The paper's scheme runs as printed, and also with a conditional μ, which
  favours it: the encoder's μ grows only once the codes have nearly stopped moving.
kind: sets
test: [castle-entry, fountain, herzjesu]
anchor: hevc-inter-restricted
psnr: pooled # the mean PSNR would reward a codec for uneven quality

methods:
  jpeg: {}
  jpeg2000: {}
  hevc-intra-restricted: &qps {settings: [40, 35, 30, 25]}
  hevc-inter-restricted: *qps
  3d-spiht: {}
  sift-like-restricted: *qps
  dense-like-restricted: *qps
  set-paper: {settings: [9, 16, 28, 50]}
  set-paper-conditional: {settings: [7, 12, 19, 31]}

claims:
  - text: The paper's scheme beats JPEG
    <<: &printed {source: "paper, IV-B", method: set-paper}
    against: jpeg
  - text: The paper's scheme beats JPEG 2000 and HEVC intra
    <<: *printed
    against: [jpeg2000, hevc-intra-restricted]
  - text: The paper's scheme beats 3D-SPIHT
    <<: *printed
    against: 3d-spiht
  - text: The paper's scheme beats HEVC inter
    <<: *printed
    against: hevc-inter-restricted
  - text: The paper's scheme is competitive with SIFT-like and Dense-like (within 0.5 dB)
    <<: *printed
    against: &rivals [sift-like-restricted, dense-like-restricted]
    margin: -0.5
  - text: The paper's scheme beats SIFT-like and Dense-like at high rates (35 to 38 dB)
    <<: *printed
    against: *rivals
    measure: bd-rate
    psnr_range: [35, 38]

  - text: With the conditional μ, the scheme beats JPEG
    <<: &reading {source: "paper, IV-B", method: set-paper-conditional}
    against: jpeg
  - text: With the conditional μ, the scheme beats JPEG 2000 and HEVC intra
    <<: *reading
    against: [jpeg2000, hevc-intra-restricted]
  - text: With the conditional μ, the scheme beats 3D-SPIHT
    <<: *reading
    against: 3d-spiht
  - text: With the conditional μ, the scheme beats HEVC inter
    <<: *reading
    against: hevc-inter-restricted
  - text: With the conditional μ, the scheme is competitive with SIFT-like and Dense-like (within 0.5 dB)
    <<: *reading
    against: *rivals
    margin: -0.5
  - text: With the conditional μ, the scheme beats SIFT-like and Dense-like at high rates (35 to 38 dB)
    <<: *reading
    against: *rivals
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
