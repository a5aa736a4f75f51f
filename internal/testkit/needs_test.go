package testkit

import "testing"

// A recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	ending string
}

func (r *recorder) Skip(...any)           { r.ending = "skip" }
func (r *recorder) Fatalf(string, ...any) { r.ending = "fail"; panic(r) }

func ending(t *testing.T, ask func(testing.TB)) (how string) {
	r := &recorder{TB: t}
	defer func() {
		if p := recover(); p != nil && p != r {
			panic(p)
		}
		how = r.ending
	}()
	ask(r)
	return
}

func TestWhatIsRequiredCannotBeSkipped(t *testing.T) {
	t.Setenv("GVCSR_DATA", t.TempDir())
	for required, want := range map[string][2]string{
		"": {"skip", "skip"}, "programs": {"fail", "skip"}, "data": {"skip", "fail"}, "programs,data": {"fail", "fail"},
	} {
		t.Setenv("GVCSR_REQUIRE", required)
		got := [2]string{
			ending(t, func(t testing.TB) { NeedProgram(t, "no-such-program") }),
			ending(t, func(t testing.TB) { NeedData(t, "kodak") }),
		}
		if got != want {
			t.Errorf("with %q a program and a dataset end in %v; want %v", required, got, want)
		}
		if how := ending(t, func(t testing.TB) { NeedData(t) }); how != "" {
			t.Errorf("with %q, data that is there ends in %s", required, how)
		}
	}
}
