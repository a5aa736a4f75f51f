extends: fig5.yaml
title: This project's coders beside the best baselines
description: >-
  Figure 5 with this project's coders, and with two stronger baselines than the paper has.
  Every coder uses the same K-SVD dictionary and the same entropy coder.

methods:
  dct-omp-e: null # Figure 5 has these controls, which use another dictionary
  dct-rdomp: null
  omp-p:
    sweep: {alpha: {from: 30, to: 4500, count: 24}}
  ormp:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}
  gvcsr-tuned: # level with the best schedule of ablation.yaml that starts from D†S, and quicker
    coder: gvcsr
    origin: ours
    params: {rho: 1.01, mu0: 0.02, epsilon: 0.001, beta_k: 0.03}
    sweep: {alpha: {from: 20, to: 3000, count: 16}}
    rates: &five [0.2, 0.3, 0.46, 0.69, 1.05] # the two slowest methods span the range with a point less
  gvcsr-warm: # its best setting of all, which owes its quality to the start
    coder: gvcsr
    origin: ours
    params: {warm_start: true, mu0: 1}
    sweep: {alpha: {from: 30, to: 4500, count: 12}, beta_k: [0.003, 0.03]}
  rd-beam:
    sweep: {step: {from: 6.26, to: 64, count: 20}}
    rates: *five

figures:
  - {methods: [omp-e, rdomp, omp-p, gvcsr-tuned, gvcsr-beam, rd-beam], anchor: rdomp}

claims:
  - {text: The tuned ADMM beats every baseline, <<: &ours {source: this project, against: [omp-l, omp-e, rdomp, cosamp, spa, gisa, omp-p, ormp]}, method: gvcsr-tuned}
  - {text: "Started from OMP-P, the ADMM beats every baseline", <<: *ours, method: gvcsr-warm}
  - {text: GVCSR-beam beats every baseline, <<: *ours, method: gvcsr-beam}
  - {text: RD-beam beats every baseline, <<: *ours, method: rd-beam}

quick:
  panels: [{gamma: 4}]
