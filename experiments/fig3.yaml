title: "Figure 3: the test images"
kind: sheet
test: kodak

fallback:
  test: sample-test
quick:
  images: 4
