package spec_test

import _ "gvcsr/experiments/internal/kinds" // without which no spec can be read
