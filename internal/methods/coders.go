package methods

var coderTable = []*Method{}
