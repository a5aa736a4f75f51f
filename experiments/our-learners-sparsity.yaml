extends: our-learners.yaml
title: This project's coders and learner beside the best baselines, before quantisation
description: The codes of our-learners.yaml, before quantisation, as in Figure 10.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}

figures:
  - {methods: [ksvd, ksvd-batches, odl, rd-beam, rd-odl, rd-learned], panels: OMP-E, anchor: odl}

quick:
  only: [ksvd, ksvd-batches, odl]
