title: "Figure 1: variance against Huffman bits"
description: >-
  Laplacian noise is rounded to whole numbers and coded with its own Huffman code.
  The bits per value are compared with the paper's entropy bound (4) and its Laplacian entropy (5).
kind: huffman
variances: {from: 1, to: 1000, count: 25}
samples: 200000

claims:
  - text: The Huffman rate follows the bound (4) that the variance sets (a check that almost any rising curve would pass)
    source: paper, III-A
    kind: correlates
    method: huffman
    against: gaussian-bound
    margin: 0.99

quick:
  variances: {count: 7}
  samples: 20000
