title: "Figure 2: the training images"
description: The paper trains on CSIQ alone. The bundled specs add GB82.
kind: sheet
train: [csiq, gb82]

fallback:
  train: sample-train
quick: {} # it codes nothing
