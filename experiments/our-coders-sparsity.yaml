extends: our-coders.yaml
title: This project's coders beside the best baselines, before quantisation
description: The codes of our-coders.yaml, before quantisation, as in Figure 6.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}
  cosamp: {nonzeros: [1, 2, 3, 4, 6, 8]}

figures:
  - {methods: [omp-e, rdomp, omp-p, gvcsr-tuned, gvcsr-beam, rd-beam], anchor: omp-p}

claims:
  - text: GVCSR-beam gives a higher PSNR than every baseline at the same sparsity
    source: this project
    method: gvcsr-beam
    against: [omp-l, omp-e, rdomp, cosamp, spa, gisa, omp-p, ormp]
    curve: sparsity-distortion

quick:
  only: [omp-e, omp-p, gvcsr-beam]
