title: "Figure 3: the test images"
kind: sheet
test: kodak

fallback:
  test: sample-six
quick:
  images: 4
