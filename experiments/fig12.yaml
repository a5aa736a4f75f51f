title: "Figure 12: the image sets"
description: The first views of each set. Leuven and graf are not in the paper.
kind: sheet
test: [castle-entry, fountain, herzjesu, leuven, graf]
images: 4

fallback:
  test: sample-views
quick:
  images: 2
