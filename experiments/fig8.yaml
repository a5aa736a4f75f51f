extends: fig7.yaml
title: "Figure 8: sparsity-distortion, each coder with the dictionary that it trained"
description: The codes of Figure 7, before quantisation. GVCSR and CoSaMP are tuned anew, for sparsity.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}
  cosamp: {nonzeros: [1, 2, 3, 4, 6, 8]}

claims:
  - {text: "As the coder in both training and testing, GVCSR beats OMP-L in sparsity-distortion", <<: &paper {source: "paper, IV-A", method: gvcsr, curve: sparsity-distortion}, against: omp-l}
  - {text: "As the coder in both training and testing, GVCSR beats OMP-E and RDOMP in sparsity-distortion", <<: *paper, against: [omp-e, rdomp]}
  - {text: "As the coder in both training and testing, GVCSR beats CoSaMP and SPA in sparsity-distortion", <<: *paper, against: [cosamp, spa]}
