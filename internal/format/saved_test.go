package format_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/myopic-sched/myopic/internal/format"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

// Every layout, with every line ending, in every encoding, gives the same problem.
func TestTablesAsSaved(t *testing.T) {
	const (
		clean = "Task,Offset,WCET (µs),Deadline,Exclusive\ncafé,0,0.6,10,bus\nb,2.5,1,,\n"
		want  = "[0] us; café 0+0.6<10 !bus; b 2.5+1"
	)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	layouts := map[string]string{
		"clean":            clean,
		"tabs":             replace(",", "\t"),
		"semicolons":       replace(",", ";", ".", ","),
		"sep line":         "sep=;\n" + replace(",", ";"),
		"padded":           replace(",", " ,\u00a0 ", "\n", "  \n"),
		"quoted":           `"` + strings.TrimSuffix(replace(",", `","`, "\n", "\"\n\""), `"`),
		"title":            "Task list, March,,,\n\n" + clean,
		"empty rows":       replace("\n", "\n,,,,\n\n"),
		"empty columns":    "," + replace("\n", ",,\n,"),
		"minus one":        replace("1,,\n", "1,-1,-1\n"),
		"no final newline": strings.TrimSuffix(clean, "\n"),
	}
	encodings := map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	}
	for layout, text := range layouts {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			for name, e := range encodings {
				input, _, err := read(encode(t, e, strings.ReplaceAll(text, "\n", ending)), format.Options{})
				if err != nil {
					t.Errorf("%s, %q, %s: %v", layout, ending, name, err)
				} else if got := sketch(input.Problem); got != want {
					t.Errorf("%s, %q, %s: read as %s", layout, ending, name, got)
				}
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	checkSamples(t, []sample{
		{name: "a guess is owned up to", text: "name,cost\ncaf\xe9,1\n", want: "[0]; café 0+1", warning: "--encoding"},
		{name: "Cyrillic", text: encode(t, charmap.Windows1251, "name,cost\nшина,1\n"), options: format.Options{Encoding: "windows-1251"}, want: "[0]; шина 0+1"},
		{name: "a backslash inside a letter", text: encode(t, japanese.ShiftJIS, tasks(`{"name": "表", "duration": 1}`)), options: format.Options{Encoding: "shift_jis"}, want: "[0]; 表 0+1"},
		{name: "one name saved both ways", text: "name,cost,shared\na,1,é\nb,1,\xe9\n", want: "[0]; a 0+1 ~é; b 0+1 ~é"},
		{name: "JSON in UTF-16", text: encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tasks(`{"duration": 1}`)), want: "[0]; task1 0+1"},
		{name: "an unknown page", text: "cost\n1\n", options: format.Options{Encoding: "klingon"}, refusal: "unknown encoding"},
		{name: "an old workbook", text: "\xd0\xcf\x11\xe0…", refusal: "save the table as .xlsx or CSV"},
		{name: "gzip", text: "\x1f\x8b\x08\x00", refusal: "gunzip"},
		{name: "a damaged end", text: "name,cost\n" + strings.Repeat("\n", 1<<17) + "a\x00,1\n", refusal: "line 131074: the file has a NUL byte"},
		{name: "binary", text: "\x7fELF\x02\x00\x00", refusal: "not text"},
	})
}
