package cells

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestRowsAndLines(t *testing.T) {
	for text, want := range map[string]string{
		"a, b ,\n\n,,\r\nc":         `1["a" "b" ""] 4["c"] <nil>`,
		" \"a\nb\" ,\"\"\"\"\rc\r":  `1["a\nb" "\""] 3["c"] <nil>`,
		"a\"b,\u00a0c\u200b\n\x1a":  `1["a\"b" "c"] <nil>`,
		"a\n\"b\"c":                 `1["a"] line 2: "c" follows a closing quote`,
		"a\n\"b":                    `1["a"] line 2: a quote is never closed`,
		strings.Repeat(",", 20_000): `line 1: the row passes the limit of 16384 columns`,
	} {
		r, got := Reader{Text: text, Separator: ','}, ""
		for row := r.Next(nil); row != nil; row = r.Next(row) {
			got += fmt.Sprintf("%d%q ", r.Line, row)
		}
		if got += fmt.Sprint(r.Err); !strings.HasPrefix(got, want) {
			t.Errorf("%.40q: got %s, want %s", text, got, want)
		}
	}
}

// FuzzReader reads what encoding/csv writes.
func FuzzReader(f *testing.F) {
	f.Add("a,\"b\"", " c\r\n")
	f.Fuzz(func(t *testing.T, a, b string) {
		var text strings.Builder
		csv.NewWriter(&text).WriteAll([][]string{{a, "x", b}})
		r := Reader{Text: text.String(), Separator: ','}
		if got := r.Next(nil); !slices.Equal(got, []string{Trim(a), "x", Trim(b)}) || r.Next(nil) != nil {
			t.Fatalf("%q is read as %q, with error %v", text.String(), got, r.Err)
		}
	})
}
