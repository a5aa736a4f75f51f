extends: fig5.yaml
title: "Figure 7: rate-distortion, each coder with the dictionary that it trained"
description: >-
  Each coder is also the coding stage of K-SVD or MOD. In training, GVCSR has the best setting of
  learner-search.yaml, and each other coder is set about as for the high-rate end of its curve.
gamma: 4
patches: 60000
panels:
  - {label: K-SVD, dictionary: {learner: ksvd}}
  - {label: MOD, dictionary: {learner: mod}}

# The sweeps are those of Figure 5. OMP-L is the learners' own coding stage.
only: [omp-l, omp-e, rdomp, cosamp, spa, gvcsr]
methods:
  omp-e: {dictionary: {coder: {name: omp-e, params: {error: 500}}}}
  rdomp: {dictionary: {coder: {name: rdomp, params: {step: 9, passes: 2}}}}
  cosamp: {dictionary: {coder: {name: cosamp, params: {sparsity: 6, refit: true}}}}
  spa: {dictionary: {coder: {name: spa, params: {sparsity: 12}}}}
  gvcsr:
    dictionary:
      coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}}
      # Unlike the others, it did better on crops of clic without a warm-up, of 12 rounds or of 80.
      params: {warmup: 0, iterations: 100, tolerance: 0.005}

claims:
  - {text: "As the coder in both training and testing, GVCSR beats OMP-L in rate-distortion", <<: &paper {source: "paper, IV-A", method: gvcsr}, against: omp-l}
  - {text: "As the coder in both training and testing, GVCSR beats OMP-E and RDOMP in rate-distortion", <<: *paper, against: [omp-e, rdomp]}
  - {text: "As the coder in both training and testing, GVCSR beats CoSaMP and SPA in rate-distortion", <<: *paper, against: [cosamp, spa]}

fallback:
  methods: {gvcsr: {dictionary: {params: {iterations: 10}}}}
quick:
  methods: {gvcsr: {dictionary: {params: {iterations: 3}}}}
