package yamlfile

import (
	"math"
	"testing"
)

var piecewise = []struct {
	text    string
	isSplit bool
}{
	{"- {a: 1}\n- {a: 2}\n\n# note\n-\n  a: 3", true},
	{"---\r\n- a: 1\r\n  b: [x,\r\n    y]\r\n- a: 2\r\n", true},
	{"x: &d {a: 1}\ntasks: # all\n  - {<<: *d, b: long enough to pass the head}\n  - b:\n    - c\n  - *d\nunit: ms\n", true},
	{"tasks:\n- a: |\n    text\n    - more\n- a: 2\nprocessors:\n- p\n- q\n", true},
	{"- a\n- b\n-", false},
	{"tasks:\n- long enough\n- b\runit: ms\n", false},
	{"- &a {a: 1}\n- *a\n", false},
	{"x: &a 1\ntasks:\n- long enough to pass the head\n- &a long enough to pass the head\n- *a\n", false},
	{"- \"a\n- b\"\n- c\n", false},
	{"x: \"\ntasks:\n- long enough to pass the head\n- b\"\n", false},
	{"- a\n- b\n---\n- c\n", false},
}

func TestWhatIsParsedInPieces(t *testing.T) {
	for _, c := range piecewise {
		list, isSplit := split(c.text, 1)
		if isSplit {
			_, err := list.toJSON(len(c.text))
			isSplit = err == nil
		}
		if isSplit != c.isSplit {
			t.Errorf("%q: parsed in pieces: %t", c.text, isSplit)
		}
	}
}

// FuzzPieces checks that cutting a text changes neither a value nor its line.
func FuzzPieces(f *testing.F) {
	for _, c := range piecewise {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		whole, wholeErr := toJSON(text, math.MaxInt)
		cut, cutErr := toJSON(text, 1)
		if (wholeErr == nil) != (cutErr == nil) || wholeErr == nil && cut != whole {
			t.Errorf("whole: %q, %v\nin pieces: %q, %v", whole, wholeErr, cut, cutErr)
		}
	})
}
