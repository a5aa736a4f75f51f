package entropy

// source is a decoder's window of four bytes on its stream. An encoder ends with
// just one byte of its last window, so zeros stand for the other three.
type source struct {
	data []byte
	at   int
	code uint32
}

func newSource(data []byte) source {
	s := source{data: data}
	for range 4 {
		s.shift()
	}
	return s
}

func (s *source) shift() {
	s.code <<= 8
	if s.at < len(s.data) {
		s.code |= uint32(s.data[s.at])
	}
	s.at++
}

// Unread returns how many bytes of the stream the decisions so far did not need.
// It is 0 at the end of a sound stream, and negative once they run past its end.
func (s *source) Unread() int { return len(s.data) + 3 - s.at }
