package methods

var learnerTable = []*Method{}
