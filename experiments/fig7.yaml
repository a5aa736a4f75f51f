extends: fig5.yaml
title: "Figure 7: rate-distortion, each coder with the dictionary that it trained"
description: >-
  Each coder is also the coding stage of K-SVD or MOD. In training, each uses the setting that did best
  for it in coder-search.yaml. There the warm-up was the better schedule for every coder, or within 0.01 dB of it.
gamma: 4
patches: 60000
dictionary:
  params: {warmup: 140, iterations: 12}
panels:
  - label: K-SVD
    dictionary: {learner: ksvd}
    methods: {gvcsr: {dictionary: {coder: {params: {beta_k: 1}}}}}
  - {label: MOD, dictionary: {learner: mod}}

# The sweeps are those of Figure 5. OMP-L is the learners' own coding stage.
only: [omp-l, omp-e, rdomp, cosamp, spa, gvcsr, rdomp-no-refit, dct-omp-e, dct-rdomp]
methods:
  omp-l: {dictionary: {params: {sparsity: 10}}}
  omp-e: {dictionary: {coder: {name: omp-e, params: {error: 1500}}}}
  rdomp: {dictionary: {coder: {name: rdomp, params: {step: 15, passes: 2}}}}
  cosamp: {dictionary: {coder: {name: cosamp, params: {sparsity: 6, refit: true}}}}
  spa: {dictionary: {coder: {name: spa, params: {sparsity: 5}}}}
  gvcsr: {dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}}}}
  rdomp-no-refit: # the weaker reading of RDOMP
    label: RDOMP without refit
    origin: control
    coder: rdomp
    params: {refit: false}
    sweep: {step: {from: 5.57, to: 64, count: 28}}
    dictionary: {coder: {name: rdomp, params: {step: 15, passes: 2, refit: false}}}

figures:
  - methods: [omp-l, omp-e, rdomp, cosamp, spa, gvcsr]
  - name: fig7-dct
    title: The coders' own dictionaries beside the plain DCT
    methods: [omp-e, rdomp, gvcsr, dct-omp-e, dct-rdomp]
    anchor: dct-omp-e

claims:
  - {text: "As the coder in both training and testing, GVCSR beats OMP-L in rate-distortion", <<: &paper {source: "paper, IV-A", method: gvcsr}, against: omp-l}
  - {text: "As the coder in both training and testing, GVCSR beats OMP-E in rate-distortion", <<: *paper, against: omp-e}
  - {text: "As the coder in both training and testing, GVCSR beats RDOMP in rate-distortion", <<: *paper, against: rdomp}
  - {text: "As the coder in both training and testing, GVCSR beats CoSaMP and SPA in rate-distortion", <<: *paper, against: [cosamp, spa]}
  - text: As the coder in both MOD's training and testing, GVCSR beats RDOMP without refit in rate-distortion
    source: our most favourable reading of IV-A
    method: gvcsr
    against: rdomp-no-refit
    panels: MOD

  - {text: "RDOMP does better with its own dictionary than with the DCT", source: our control, method: rdomp, against: dct-rdomp}
  - {text: "With its own dictionary, GVCSR beats OMP-E on the DCT", source: our control, method: gvcsr, against: dct-omp-e}
