title: "Figure 12: the image sets"
description: The first views of each set.
kind: sheet
test: [castle-entry, fountain, herzjesu]
images: 4

fallback:
  test: sample-views
quick:
  images: 2
