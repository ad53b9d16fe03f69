package jsonscan

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestPlace(t *testing.T) {
	s := Scanner{Text: "{\n \"é\": ]", LinesBefore: 10}
	s.Skip()
	if want := `line 12, column 7: not valid JSON: expected a value, found "]"`; s.Err == nil || s.Err.Error() != want {
		t.Errorf("got %v, want %s", s.Err, want)
	}
}

func TestDepthIsBounded(t *testing.T) {
	s := Scanner{Text: strings.Repeat("[", 1<<20)}
	if s.Skip(); s.Err == nil || !strings.Contains(s.Err.Error(), "nested") {
		t.Errorf("got %v, want a refusal of the depth", s.Err)
	}
}

// FuzzScanner compares the scanner with encoding/json.
func FuzzScanner(f *testing.F) {
	for _, seed := range []string{`{"a": [1, -0.5e+3, true, null], "b": {}}`, `"\u00e9\n\\"`, "01", "[1,]", "\"\x01\"", "1\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Count(text, "[")+strings.Count(text, "{") > maxDepth {
			return
		}
		s := Scanner{Text: text}
		if s.Skip(); (s.Err == nil && s.AtEnd()) != json.Valid([]byte(text)) {
			t.Fatalf("%q: the scanner says %v, and encoding/json differs", text, s.Err)
		}
		quoted := Scanner{Text: string(AppendString(nil, text))}
		if got := quoted.Scalar(); got != text {
			t.Fatalf("%q comes back as %q", text, got)
		}
	})
}
