extends: fig7.yaml
title: "Figure 8: sparsity-distortion, each coder with the dictionary that it trained"
description: >-
  These are the codes of Figure 7 before quantisation. GVCSR and CoSaMP are tuned again, this time for sparsity.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}
  cosamp: {nonzeros: [1, 2, 3, 4, 6, 8]}

figures:
  - methods: [omp-l, omp-e, rdomp, cosamp, spa, gvcsr]
  - name: fig8-dct
    title: The coders' own dictionaries beside the plain DCT, before quantisation
    methods: [omp-e, rdomp, gvcsr, dct-omp-e, dct-rdomp]
    anchor: dct-omp-e

claims:
  - {text: "As the coder in both training and testing, GVCSR beats OMP-L in sparsity-distortion", <<: &paper {source: "paper, IV-A", method: gvcsr, curve: sparsity-distortion}, against: omp-l}
  - {text: "As the coder in both training and testing, GVCSR beats OMP-E in sparsity-distortion", <<: *paper, against: omp-e}
  - {text: "As the coder in both training and testing, GVCSR beats RDOMP in sparsity-distortion", <<: *paper, against: rdomp}
  - {text: "As the coder in both training and testing, GVCSR beats CoSaMP and SPA in sparsity-distortion", <<: *paper, against: [cosamp, spa]}
  - text: As the coder in both MOD's training and testing, GVCSR beats RDOMP without refit in sparsity-distortion
    <<: *paper
    source: our most favourable reading of IV-A
    against: rdomp-no-refit
    panels: MOD
  - {text: "With its own dictionary, GVCSR beats OMP-E on the DCT in sparsity-distortion", <<: *paper, source: our control, against: dct-omp-e}
