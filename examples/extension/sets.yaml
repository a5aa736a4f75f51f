title: Rounded PNG against the predictive set codec
kind: sets
test: sample-views
crop: 96
methods:
  rounded-png: {}
  fast: {codec: rounded-png, params: {fast: true}}
  set-predictive: {settings: [5, 14, 40, 110]}
anchor: rounded-png
