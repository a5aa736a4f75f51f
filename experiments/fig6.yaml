extends: fig5.yaml
title: "Figure 6: sparsity-distortion of the sparse coders"
description: The codes of Figure 5, before quantisation.
plots: sparsity-distortion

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
