extends: fig5.yaml
kind: ladder
title: From the paper's baseline to our best sparse codes
description: >-
  Each rung changes one thing in the rung before: the search, the dictionary, its size, and the domain.
  The last doubles the size again, and trains on enough patches for that.
  The DCT has the same search and entropy coder as the rungs. The standard codecs have their own.
  JPEG 2000 is run at one rate for all images, which lifts its mean curve, so go by the images' own deltas.
train: [clic, csiq, gb82]
panels: [{label: 8×8 patches, gamma: 4}]

rungs: [omp-e, search, dictionary, size, domain, scale]
rivals: [dct, jpeg, jpeg2000, hevc-intra]
bpp_range: [0.2, 1]

only: [omp-e, search, dictionary, size, domain, scale, dct, jpeg, jpeg2000, hevc-intra,
  gvcsr, gvcsr-beam, omp-e-wavelet, gvcsr-wavelet, gvcsr-beam-wavelet]
methods:
  omp-e: &omp-e
    label: K-SVD, OMP-E
    coder: omp-e
    sweep: &errors {error: {from: 150, to: 72000, count: 30}}
    rates: &wide [0.12, 0.2, 0.33, 0.55, 0.9, 1.5] # so that most images' own curves span 0.2 to 1 bpp
  search: &beam
    label: + RD-beam
    coder: rd-beam
    sweep: {step: {from: 4.5, to: 90, count: 20}}
    rates: *wide
  dictionary:
    <<: *beam
    label: + RD learner
    dictionary: &learned {learner: rd, order: given, params: {sparsity: null, step: 15, warmup: 0, iterations: 20}}
  size: &large
    <<: *beam
    label: + 1,024 atoms
    dictionary: {<<: *learned, gamma: 16}
  domain: {<<: *large, label: + wavelet, domain: wavelet}
  scale:
    <<: *beam
    label: + 2,048 atoms, more patches
    domain: wavelet
    dictionary:
      <<: *learned
      gamma: 32
      patches: 1500000
      params: {sparsity: null, step: 15, warmup: 0, iterations: 10}

  dct: {<<: *beam, label: DCT, origin: control, dictionary: {basis: dct}}
  jpeg: {codec: jpeg, settings: [4, 7, 12, 22, 40, 65, 82, 92]}
  jpeg2000: {codec: jpeg2000, settings: [0.1, 0.2, 0.3, 0.45, 0.67, 1, 1.5]}
  hevc-intra: {codec: hevc-intra, settings: [46, 41, 36, 31, 26, 21]}

  omp-e-wavelet: {<<: *omp-e, label: "K-SVD, OMP-E, wavelet", origin: control, domain: wavelet}
  gvcsr-wavelet:
    label: GVCSR, wavelet
    origin: control
    coder: gvcsr
    domain: wavelet
    sweep: {alpha: {from: 5, to: 1280, count: 17}, beta_k: [0, 0.005, 0.015, 0.04, 0.12, 0.35, 1, 3]}
  gvcsr-beam-wavelet:
    label: GVCSR-beam, wavelet
    coder: gvcsr-beam
    domain: wavelet
    sweep: {alpha: {from: 30, to: 4500, count: 12}, beta_k: [0, 0.005]}

anchor: dct
style:
  width: 7.2
  height: 4.6
  legend: right
  x: [0.2, 1]
  methods:
    omp-e: {colour: "#9ecae1", marker: circle, filled: true, dash: solid}
    search: {colour: "#6baed6", marker: triangle, filled: true, dash: solid}
    dictionary: {colour: "#3182bd", marker: square, filled: true, dash: solid}
    size: {colour: "#08306b", marker: diamond, filled: true, dash: solid}
    domain: {colour: "#e69f00", marker: circle, filled: false, dash: solid}
    scale: {colour: "#d55e00", marker: star, filled: true, dash: solid}
    dct: {colour: black, marker: none, dash: dashed}
    jpeg: {colour: "#999999", marker: none, dash: dotted}
    jpeg2000: {colour: "#009e73", marker: none, dash: dash-dot}
    hevc-intra: {colour: "#cc79a7", marker: none, dash: long-dashed}
figures:
  - methods: [omp-e, search, dictionary, size, domain, scale, dct, jpeg, jpeg2000, hevc-intra]
  - name: ladder-wavelet
    title: The paper's model in the wavelet domain, with K-SVD's 256 atoms
    methods: [omp-e, gvcsr, gvcsr-beam, omp-e-wavelet, gvcsr-wavelet, gvcsr-beam-wavelet, dct]

claims:
  - text: A better search saves bits
    <<: &ours {source: this project, measure: bd-rate, by_image: true, bpp_range: [0.2, 1]}
    method: search
    against: omp-e
  - {text: A dictionary that is learned for that search saves more, <<: *ours, method: dictionary, against: search}
  - {text: Four times the atoms save more, <<: *ours, method: size, against: dictionary}
  - {text: The wavelet domain saves more, <<: *ours, method: domain, against: size}
  - {text: Twice the atoms on more patches save more, <<: *ours, method: scale, against: domain}
  - {text: "Under the same search, K-SVD's dictionary beats the DCT", <<: *ours, method: search, against: dct}
  - {text: Our best beats the DCT, <<: *ours, method: scale, against: dct}
  - {text: Our best beats JPEG 2000, <<: *ours, method: scale, against: jpeg2000}
  - {text: Our best beats HEVC intra, <<: *ours, method: scale, against: hevc-intra}
  - {text: The wavelet domain helps Algorithm 1, <<: *ours, method: gvcsr-wavelet, against: gvcsr}
  - {text: The wavelet domain helps GVCSR-beam, <<: *ours, method: gvcsr-beam-wavelet, against: gvcsr-beam}

fallback:
  methods:
    dictionary: &short {dictionary: {params: {iterations: 10}}}
    size: *short
    domain: *short
    scale: {dictionary: {patches: 100000, params: {iterations: 4}}}
quick:
  panels: [{label: 8×8 patches, gamma: 4}]
  methods:
    search: &few {sweep: {step: {from: 12, to: 70, count: 4}}, rates: [0.2, 0.5, 1]}
    dct: *few
    dictionary: &shortest {<<: *few, dictionary: {params: {iterations: 2}}}
    size: *shortest
    domain: *shortest
    scale: {<<: *few, dictionary: {patches: 6000, params: {iterations: 2}}}
