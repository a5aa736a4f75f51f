extends: fig5.yaml
title: "Figure 7: rate-distortion, each coder with the dictionary that it trained"
description: >-
  Each coder is also the coding stage of K-SVD or MOD. In training, all are set
  to keep about four atoms a patch.
gamma: 4
panels:
  - {label: K-SVD, dictionary: {learner: ksvd}}
  - {label: MOD, dictionary: {learner: mod}}

# The sweeps are those of Figure 5. OMP-L is the learners' own coding stage.
only: [omp-l, omp-e, rdomp, cosamp, spa, gvcsr]
methods:
  omp-e: {dictionary: {coder: {name: omp-e, params: {error: 1500}}}}
  rdomp: {dictionary: {coder: {name: rdomp, params: {step: 16}}}}
  cosamp: {dictionary: {coder: {name: cosamp, params: {sparsity: 4}}}}
  spa: {dictionary: {coder: {name: spa, params: {sparsity: 4}}}}
  gvcsr: {dictionary: {coder: {name: gvcsr, params: {alpha: 60, beta_k: 0.01}}}}

claims:
  - text: As the coder in both training and testing, GVCSR beats all the others in rate-distortion
    source: paper, IV-A
    method: gvcsr
    against: [omp-l, omp-e, rdomp, cosamp, spa]
