package methods

// A Scaled parameter is in the data's units: signals c times as large need it c^Power times as large.
type Scaled struct {
	Name  string
	Power float64
}

// Scaled lists the parameters of v that are in the data's units. Nothing else in a
// method depends on the data's scale. Of another program's methods nothing is known.
func (v Values) Scaled() []Scaled {
	if v.method.Origin == Added {
		return nil
	}
	var list []Scaled
	for _, p := range v.method.Params() {
		switch p.Name {
		case "alpha", "error":
			list = append(list, Scaled{p.Name, 2})
		case "step":
			list = append(list, Scaled{p.Name, 1})
		case "lambda": // λΣ|a|^p is weighed against a squared error
			list = append(list, Scaled{p.Name, 2 - v.Number("p")})
		}
	}
	return list
}
