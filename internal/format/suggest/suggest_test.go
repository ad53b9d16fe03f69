package suggest

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"camera", "bus", "deadline"}
	for wrong, want := range map[string]string{"camrea": "camera", "BUS": "bus", "dedlne": "", "deadlines": "deadline", "gpu": "", "": ""} {
		if got, found := Nearest(wrong, names); got != want || found != (want != "") {
			t.Errorf("%q: got %q, want %q", wrong, got, want)
		}
	}
}
