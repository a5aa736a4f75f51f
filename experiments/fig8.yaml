extends: fig7.yaml
title: "Figure 8: sparsity-distortion, each coder with the dictionary that it trained"
description: The codes of Figure 7, before quantisation. GVCSR and CoSaMP are tuned anew, for sparsity.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 5, to: 1000, count: 12}, beta_k: [0.01, 0.03]}
  cosamp: {nonzeros: [1, 2, 3, 4, 5, 6]}

claims:
  - text: As the coder in both training and testing, GVCSR beats all the others in sparsity-distortion
    source: paper, IV-A
    method: gvcsr
    against: [omp-l, omp-e, rdomp, cosamp, spa]
    curve: sparsity-distortion
