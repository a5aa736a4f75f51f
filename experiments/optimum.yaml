title: How far each coder ends above the minimum of the paper's objective (10)
description: >-
  The problems are small enough to try every support: the 4×4 patches of the middle of an image, and 24 atoms.
  Each coder is given the problem's own α and βK, whereas Figure 5 lets tuning choose them.
  Real dictionaries are larger, and the gaps there may be wider.
kind: optimum
train: [csiq, gb82]
test: kodak
crop: 48
patch: 4
gamma: 1.5
patches: 40000
dictionary: {learner: ksvd, params: {sparsity: 4, iterations: 30}} # a quarter of the pixels, as in fig5.yaml
panels:
  - label: β = 0
  - label: βK = 0.04
    only: [gvcsr, gvcsr-slow, beam-1, beam-4, gvcsr-beam] # OMP has no term for the variance
    methods:
      gvcsr: &variance {params: {beta_k: 0.04}}
      gvcsr-slow: *variance
      beam-1: *variance
      beam-4: *variance
      gvcsr-beam: *variance

methods:
  omp-p: # OMP, stopped in each patch where (10) is least, so no other rule for stopping it does better
    label: OMP, best stop
    sweep: &alphas {alpha: [50, 200, 800]}
  gvcsr: {label: Algorithm 1, params: {beta_k: 0}, sweep: *alphas}
  gvcsr-slow: # the schedule of our-coders.yaml
    label: "ADMM, ρ = 1.01"
    coder: gvcsr
    params: {rho: 1.01, mu0: 0.02, epsilon: 0.001, beta_k: 0}
    sweep: *alphas
  beam-1: {label: "Beam, width 1", coder: gvcsr-beam, params: {width: 1}, sweep: *alphas}
  beam-4: {label: "Beam, width 4", coder: gvcsr-beam, params: {width: 4}, sweep: *alphas}
  gvcsr-beam: {label: "Beam, width 24", sweep: *alphas}

fallback:
  train: sample-train
  test: sample-six
quick:
  images: 2
  crop: 16
  patches: 3000
  dictionary: {params: {iterations: 3}}
