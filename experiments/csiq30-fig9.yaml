extends: fig9.yaml
title: "Figure 9, trained on all of CSIQ as in the paper"
train: csiq-full # the publisher's 30 images, which cannot be pinned: gvcsr fetch csiq-full kodak
patches: 122880 # every non-overlapping 8×8 block of them
fallback: null
