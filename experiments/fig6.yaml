extends: fig5.yaml
title: "Figure 6: sparsity-distortion of the sparse coders"
description: The codes of Figure 5, before quantisation. GVCSR and CoSaMP are tuned anew, for sparsity.
plots: sparsity-distortion

# At low rates the quantiser does much of these coders' pruning, so their best settings for rate
# are not their best for sparsity.
methods:
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 5, to: 1000, count: 12}, beta_k: [0.01, 0.03]}
  cosamp: {nonzeros: [1, 2, 3, 4, 5, 6]}

claims:
  - text: GVCSR gives a higher PSNR than OMP-L, OMP-E and RDOMP at the same sparsity
    source: paper, IV-A
    method: gvcsr
    against: [omp-l, omp-e, rdomp]
    curve: sparsity-distortion
  - text: GVCSR gives a higher PSNR than CoSaMP, SPA and GISA at the same sparsity
    source: paper, IV-A
    method: gvcsr
    against: [cosamp, spa, gisa]
    curve: sparsity-distortion

  - text: At 4 nonzeros a patch, GVCSR-beam gains at least 1.5 dB on OMP-E at every γ
    source: this project
    method: gvcsr-beam
    against: omp-e
    curve: sparsity-distortion
    measure: psnr
    at: 4
    margin: 1.5
  - text: At 4 nonzeros a patch, GVCSR-beam takes at most 3 times as long as GVCSR
    source: this project
    kind: time
    method: gvcsr-beam
    against: gvcsr
    curve: sparsity-distortion
    at: 4
    factor: 3
